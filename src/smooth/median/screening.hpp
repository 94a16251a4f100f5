#pragma once

#include <span>
#include <vector>

#include "smooth/observations.hpp"
#include "smooth/ridges.hpp"

namespace marzipan::median {

// The smaller p-value of two tests on a line of residuals, kMissing where there is none: that their
// mean is not zero (two-sided t), and that neighbours are positively correlated (one-sided).
double ridge_p_value(std::span<const double> residuals);

// The cohorts or years whose residuals give a p-value below `level`, ascending.
std::vector<int> screen(const Grid& grid, RidgeKind kind, std::span<const double> residuals,
                        double level);

// Whether a line's deaths are so few that the tests above may flag Poisson noise, and they differ
// from those predicted by no more than such noise could.
bool is_within_noise(const Observations& cells, std::span<const int> line,
                     std::span<const double> residuals);

}  // namespace marzipan::median
