#pragma once

// Laplace's approximation to the posterior: normal, about its mode.
//
// A cell's log rate is its row of the design, r'z, plus an excess e of its own with variance v.
// About the present log rate x, the likelihood is that of a normal observation
//
//     target = x + score / information,   with the variance 1 / information.
//
// With e integrated out, that observes r'z with the precision q = 1 / (1 / information + v). The
// prior's steps are observations of 0, so a Newton step is one weighted least-squares fit,
//
//     R'QR z = R'Q target,   and then   e = v q (target - r'z).

#include <random>

#include "smooth/adaptive/likelihood.hpp"
#include "smooth/adaptive/variances.hpp"
#include "solve/gaussian.hpp"

namespace marzipan::adaptive {

using Likelihoods = std::vector<std::shared_ptr<const Likelihood>>;

class Posterior {
 public:
  Posterior(Design design, Likelihoods likelihoods, int threads = 1);

  const Design& design() const { return design_; }
  const Grid& grid() const { return design_.grid(); }

  // Of all the likelihoods together.
  std::vector<Expansion> expand(std::span<const double> log_rates) const;

  // One Newton step. Returns the root mean square of the log rates' change, in standard errors.
  // With `as_before` it uses the last step's factor, which serves near the mode.
  double step(const Variances& variances, bool as_before = false);

  bool has_stepped() const { return has_stepped_; }

  // Moves the variances, by what the last step says of them.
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

  int year_of(std::size_t cell) const { return static_cast<int>(cell % grid().years.size()); }

 private:
  Design design_;
  Likelihoods likelihoods_;
  solve::Gaussian gaussian_;
  std::vector<double> precisions_;  // of each row
  bool has_stepped_ = false;
  std::vector<double> z_;
  std::vector<double> excess_;
  std::vector<double> log_rate_;  // with the excess
};

}  // namespace marzipan::adaptive
