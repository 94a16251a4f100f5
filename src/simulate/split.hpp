#pragma once

#include <cstdint>

#include "core/truth.hpp"

namespace marzipan::simulation {

// Gives each death at random to one of two surfaces, which are then independent if the deaths are
// Poisson. The one returned gets `share` of them, and the other's rates stand as its truth. Throws
// InputError if there are no counts of deaths.
Simulated split_deaths(const Surface& surface, double share, std::uint64_t seed);

}  // namespace marzipan::simulation
