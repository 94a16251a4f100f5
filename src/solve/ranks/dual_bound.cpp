#include "solve/ranks/dual_bound.hpp"

#include <array>
#include <cmath>

namespace marzipan::solve {
namespace {

constexpr int kUsualSteps = 6;
constexpr int kMostSteps = 24;

// How far a point may miss a condition, as a share of the costs, and still be put down to rounding.
constexpr double kRounding = 1e-8;

// The dual objective of the largest multiple of `dual` that is feasible. None is, if it has the
// wrong sign on a one-sided row, or does not balance because the linear solver is inexact.
double feasible_value(ScaledProblem& problem, const std::vector<double>& dual,
                      const std::vector<double>& residual, const Team& team) {
  double excess = 1;
  double wrong_sign = 0;
  std::array sums{0.0, 0.0, problem.imbalance(dual)};
  auto& [value, costs, imbalance] = sums;
  for (int row = 0; row < problem.size(); ++row) {
    if (problem.scale(row) == 0) continue;
    const double edge = dual[row] > 0 ? problem.highest(row) : problem.lowest(row);
    if (edge == 0) {
      wrong_sign = std::max(wrong_sign, std::abs(dual[row]));
    } else {
      excess = std::max(excess, dual[row] / edge);
    }
    value += problem.scale(row) * dual[row] * residual[row];
    costs += problem.scale(row);
  }
  team.add_up(sums);
  if (!(team.most(wrong_sign) <= kRounding && imbalance <= kRounding * costs)) return 0;
  return value / team.most(excess);
}

}  // namespace

double dual_bound(ScaledProblem& problem, std::vector<double> dual,
                  const std::vector<double>& residual, double margin, const Team& team) {
  std::vector<double> balanced(dual.size());
  for (int step = 1; step <= kMostSteps; ++step) {
    for (int row = 0; row < problem.size(); ++row) {
      const double inside = std::max(std::min(dual[row], problem.highest(row) - margin),
                                     problem.lowest(row) + margin);
      balanced[row] = 2 * inside - dual[row];
      dual[row] -= inside;
    }
    problem.project(balanced);
    for (int row = 0; row < problem.size(); ++row) dual[row] += balanced[row];
    if (step < kUsualSteps) continue;
    if (const double bound = feasible_value(problem, balanced, residual, team); bound > 0)
      return bound;
  }
  return 0;
}

}  // namespace marzipan::solve
