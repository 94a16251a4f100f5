#pragma once

// Surfaces whose truth is known, as in Appendix 2 of the MARCIP1 paper; docs/accuracy.md defines
// them.

#include <cstdint>

#include "core/truth.hpp"
#include "simulate/heligman_pollard.hpp"

namespace marzipan::simulation {

// Throws InputError for a recipe that cannot be made.
Simulated simulate(const Recipe& recipe);

// A seed for one of many draws, which depends only on their common seed and its own name.
std::uint64_t seed_for(std::uint64_t seed, std::string_view name);

}  // namespace marzipan::simulation
