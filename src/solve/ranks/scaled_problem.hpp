#pragma once

// This rank's rows of a problem, as ADMM sees them. With D the larger cost of each row, the dual
// point is y = D d, and d lies in a box no wider than [-1, 1].

#include <algorithm>
#include <vector>

#include "solve/ranks/normal_equations.hpp"

namespace marzipan::solve {

class ScaledProblem {
 public:
  // Collective: it factors R'DR. All three arguments must outlive it.
  ScaledProblem(const Rows& rows, const Problem& problem, NormalEquations& equations);

  int size() const { return rows_.size(); }
  double scale(int row) const { return scale_[row]; }
  double highest(int row) const { return scale_[row] > 0 ? problem_.above[row] / scale_[row] : 0; }
  double lowest(int row) const { return scale_[row] > 0 ? -problem_.below[row] / scale_[row] : 0; }
  double cost(int row, double residual) const {
    return std::max(problem_.above[row] * residual, -problem_.below[row] * residual);
  }

  // Collective. Takes from `values` their weighted least-squares fit R x, which leaves R'D values =
  // 0. Returns x, which is good until the next call.
  const std::vector<double>& project(std::vector<double>& values);

  // Collective. This rank's share of |R'D values|.
  double imbalance(const std::vector<double>& values);

 private:
  void scatter(const std::vector<double>& values);

  const Rows& rows_;
  const Problem& problem_;
  NormalEquations& equations_;
  std::vector<double> scale_;
  std::vector<double> by_unknown_;
};

}  // namespace marzipan::solve
