#include "solve/ranks/scaled_problem.hpp"

#include <cmath>

namespace marzipan::solve {

ScaledProblem::ScaledProblem(const Rows& rows, const Problem& problem, NormalEquations& equations)
    : rows_(rows), problem_(problem), equations_(equations), scale_(rows.size()) {
  for (int row = 0; row < size(); ++row)
    scale_[row] = std::max(problem.above[row], problem.below[row]);
  by_unknown_.assign(rows.unknowns, 0);
  equations.factor_and_solve(scale_.data(), by_unknown_.data());
}

void ScaledProblem::scatter(const std::vector<double>& values) {
  by_unknown_.assign(rows_.unknowns, 0);
  for (int row = 0; row < size(); ++row) {
    const double weighted = scale_[row] * values[row];
    for (const Term& term : rows_[row]) by_unknown_[term.unknown] += term.value * weighted;
  }
}

const std::vector<double>& ScaledProblem::project(std::vector<double>& values) {
  scatter(values);
  equations_.solve(by_unknown_.data());
  for (int row = 0; row < size(); ++row) {
    double fitted = 0;
    for (const Term& term : rows_[row]) fitted += term.value * by_unknown_[term.unknown];
    values[row] -= fitted;
  }
  return by_unknown_;
}

double ScaledProblem::imbalance(const std::vector<double>& values) {
  scatter(values);
  equations_.send_to_owners(by_unknown_.data());
  double sum = 0;
  for (const double value : by_unknown_) sum += std::abs(value);
  return sum;
}

}  // namespace marzipan::solve
