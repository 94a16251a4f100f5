#pragma once

// The numbers that each script of page/ draws.

#include "core/json.hpp"

namespace marzipan::report {

// "SWE female", or whichever of the two is known.
std::string name_of(const std::string& population, Sex sex);

Json surface_data(const Part& part);
Json study_data(const Dataset& study);

}  // namespace marzipan::report
