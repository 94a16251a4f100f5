#pragma once

// The odds of dying at age x:  q / (1 - q) = A^((x + B)^C) + D exp(-E (ln x - ln F)^2) + G H^x.

#include <array>
#include <random>
#include <vector>

#include "marzipan/surface.hpp"

namespace marzipan::simulate {

// A to H.
using Law = std::array<double, 8>;

// Fitted to Australian males of 1960-62 in the Human Mortality Database.
inline constexpr Law kAustralia1961{0.001802, 0.01222, 0.1167,   0.001094,
                                    13.28,    20.46,   7.149e-5, 1.0990};

double probability_of_death(const Law& law, int age);

// A law for each year from `start`. The log of each parameter is an I(2) process: its slope takes a
// normal step every year.
std::vector<Law> wander(const Law& start, int years, std::mt19937_64& generator);

}  // namespace marzipan::simulate
