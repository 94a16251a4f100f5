#pragma once

// Laplace's approximation to the posterior. Deaths are Poisson, with the log rate of a cell's row
// plus an excess of its own. Each Newton step is a weighted least-squares fit, with that excess
// integrated out.

#include <random>

#include "smooth/adaptive/variances.hpp"
#include "smooth/observations.hpp"
#include "solve/gaussian.hpp"

namespace marzipan::adaptive {

class Posterior {
 public:
  // `cells` must outlive it.
  explicit Posterior(const Observations& cells, Detail detail = Detail::full);

  const Observations& cells() const { return cells_; }
  const Design& design() const { return design_; }

  // One Newton step. Returns the root mean square of the log rates' change, in Poisson standard
  // errors.
  // With `as_before` it uses the last step's factor, which serves near the mode.
  double step(const Variances& variances, bool as_before = false);

  bool has_stepped() const { return has_stepped_; }

  // From the last step.
  void improve(Variances& variances, double stride);

  double mean(std::span<const solve::Term> sum) const;
  double excess(std::size_t cell) const { return excess_[cell]; }

  // The deviance, plus the prior's squares.
  double objective(const Variances& variances) const;

  // Of each row. It also makes variance() ready.
  std::vector<double> row_variances() { return gaussian_.row_variances(); }
  double variance(const Sum& sum) const { return gaussian_.variance(sum); }

  // One draw of every cell's row, less its mean.
  std::vector<double> draw(std::mt19937_64& generator);

  int year_of(std::size_t cell) const { return static_cast<int>(cell % cells_.grid.years.size()); }

 private:
  const Observations& cells_;
  Design design_;
  solve::Gaussian gaussian_;
  std::vector<double> precisions_;  // of each row
  bool has_stepped_ = false;
  std::vector<double> z_;
  std::vector<double> excess_;
  std::vector<double> log_rate_;  // with the excess
};

}  // namespace marzipan::adaptive
