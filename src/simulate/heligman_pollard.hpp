#pragma once

// The odds of dying at age x:  q / (1 - q) = A^((x + B)^C) + D exp(-E (ln x - ln F)^2) + G H^x.

#include <random>
#include <vector>

#include "marzipan/simulate.hpp"

namespace marzipan::simulation {

double probability_of_death(const Law& law, int age);

// A law for each year from `start`. The log of each parameter is an I(2) process: its slope takes a
// normal step every year.
std::vector<Law> wander(const Law& start, int years, std::mt19937_64& generator);

}  // namespace marzipan::simulation
