#pragma once

// Surfaces whose truth is known, as in Appendix 2 of the MARCIP1 paper; docs/accuracy.md defines
// them.

#include <cstdint>
#include <optional>

#include "core/truth.hpp"
#include "simulate/heligman_pollard.hpp"

namespace marzipan::simulate {

struct Recipe {
  Grid grid{{0, 90}, {2000, 2020}};
  double radix = 500000;
  double effect_scale = 1;
  std::optional<int> cohorts =
      {};  // how many have a ridge; by default 24 and 3, or as many as there are
  std::optional<int> periods = {};
  Law law = kAustralia1961;  // of the first year
  std::uint64_t seed = 1;
};

// Throws InputError for a recipe that cannot be made.
Simulated simulate(const Recipe& recipe);

// A seed for one of many draws, which depends only on their common seed and its own name.
std::uint64_t seed_for(std::uint64_t seed, std::string_view name);

}  // namespace marzipan::simulate
