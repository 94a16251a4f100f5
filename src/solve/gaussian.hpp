#pragma once

// A Gaussian vector z whose rows R z are independent, each with its own precision q. So z has the
// sparse precision R'QR, and whatever of its covariance lies within the factor's pattern comes at
// about twice the cost of the factor (Takahashi's selected inversion).

#include <span>
#include <vector>

#include "solve/buffer.hpp"
#include "solve/engine.hpp"
#include "solve/schedule.hpp"

namespace marzipan::solve {

class Gaussian {
 public:
  explicit Gaussian(const Rows& rows, int threads = 1);

  // Factors R'QR, and returns solve(weighted_residuals).
  std::vector<double> factor(std::vector<double> precisions,
                             std::span<const double> weighted_residuals);

  // The z with R'QR z = R' weighted_residuals.
  std::vector<double> solve(std::span<const double> weighted_residuals);

  // The variance of each row. It also makes variance() ready.
  std::vector<double> row_variances();

  // Of a sum of unknowns, each pair of which must share a row.
  double variance(std::span<const Term> sum) const;

 private:
  std::vector<double> scattered(std::span<const double> weighted_residuals) const;
  std::vector<double> in_own_order(const std::vector<double>& z) const;
  void add_below(const Panel& panel, const double* y, double* z) const;
  void invert(const Panel& panel, std::vector<double>& block);
  void add_variances(const Panel& panel, std::vector<double>& block,
                     std::vector<double>& variances) const;

  Analysis analysis_;
  Schedule schedule_;
  std::unique_ptr<Factor> factor_;
  std::vector<int> place_;     // of each unknown in the order of elimination
  Buffer<double> covariance_;  // laid out as the factor is
};

}  // namespace marzipan::solve
