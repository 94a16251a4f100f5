#pragma once

// A surface whose truth is known; docs/accuracy.md defines it.

#include <array>

#include "marzipan/context.hpp"
#include "marzipan/dataset.hpp"

namespace marzipan {
namespace simulation {

// Heligman and Pollard's parameters, A to H.
using Law = std::array<double, 8>;

// Fitted to Australian males of 1960-62 in the Human Mortality Database.
inline constexpr Law kAustralia1961{0.001802, 0.01222, 0.1167,   0.001094,
                                    13.28,    20.46,   7.149e-5, 1.0990};

struct Recipe {
  Grid grid{{0, 90}, {2000, 2020}};
  double radix = 500000;
  double effect_scale = 1;

  // How many have a ridge: by default 24 and 3, or as many as there are.
  std::optional<int> cohorts = {};
  std::optional<int> periods = {};

  Law law = kAustralia1961;  // of the first year
  std::uint64_t seed = 1;
};

}  // namespace simulation

Dataset simulate(const simulation::Recipe& recipe = {}, const Context& context = {});

}  // namespace marzipan
