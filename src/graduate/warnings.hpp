#pragma once

#include "graduate/graduate.hpp"

namespace marzipan::graduation {

// Warns of what no one could publish: a curve that misses infancy, falls with adult age, expects
// the wrong number of deaths, or has a rate that no people has.
void add_warnings(const Table& table, std::string_view method, Graduation& graduation);

}  // namespace marzipan::graduation
