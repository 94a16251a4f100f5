#pragma once

// The prior's variances, chosen to raise the marginal likelihood.
//
// Take steps s that share a variance v. The derivative of the log marginal likelihood by ln v is
// half of
//
//     sum of mean(s)^2 / v  -  sum of (1 - var(s) / v),
//
// with the mean and variance of the posterior. The first sum is the steps' `square`. The second is
// their `freedom`: how many of them the data have determined. So v should be multiplied by
// square / freedom, again and again. That is the fixed point of MacKay (1992, "Bayesian
// interpolation"), and of Wood and Fasiolo (2017) after Fellner and Schall.
//
// A step's variance is its family's at its frequency, times its scale, times its ridge's factor.

#include <algorithm>
#include <functional>
#include <span>

#include "marzipan/settings.hpp"
#include "smooth/adaptive/design.hpp"
#include "smooth/adaptive/noise.hpp"

namespace marzipan::adaptive {

// What a posterior says of the variances. The last two are by cell.
struct Findings {
  std::vector<Evidence> steps;
  std::vector<Evidence> excess;
  std::vector<Evidence> noise;  // in units of Poisson's variance
};

class Variances {
 public:
  // `allowed` says which ridges may differ from 0.
  Variances(const Design& design, std::vector<bool> allowed);

  // All that has been estimated, for a fit to keep, and the way back.
  std::vector<double> saved();
  void restore(std::span<const double> values);

  // Adds to the least variance of a year's ridge, so that it takes all of a war or an epidemic.
  void expect_shock(int year, double variance) { shocks_[year] += variance; }

  // 0 for a link.
  double precision(const Step& step) const;

  const Noise& noise() const { return noise_; }

  // How much of a year's excess is its own, and so belongs to its ridge.
  double own_share(int year) const { return allowed_[year] ? noise_.own_share(year) : 0; }

  bool allows_all_years() const {
    return std::all_of(allowed_.begin(), allowed_.begin() + std::ssize(shocks_), std::identity());
  }

  // One round of the fixed point. A `stride` above 1 goes further than it says to.
  void update(std::span<const Step> steps, const Findings& found, double stride);

  // The same for several populations on one design. They share the families' variances, on which
  // each has factors of its own.
  static void update_together(std::span<Variances> all, std::span<const Step> steps,
                              std::span<const Findings> found, double stride);

  // The common ones, as standard deviations.
  Parameters parameters() const;

 private:
  std::vector<double*> state();

  // Each of these two returns what its new factors leave unexplained.
  std::vector<Evidence> update_ridges(std::span<const Step> steps, std::vector<Evidence> by_step);
  std::vector<Evidence> update_own(std::span<const Step> steps, std::vector<Evidence> by_step);

  void update_family(int family, std::span<const Step> steps, std::span<const Evidence> by_step,
                     double stride);

  double estimated(const Step& step) const;
  double least(const Step& step) const;

  // Such a step says nothing of the estimates.
  bool is_of_shock(const Step& step) const {
    return least(step) > 0 && least(step) > estimated(step);
  }

  // Such a year may not be an outlier, or the surface could rise with the shock and leave it a dip.
  bool is_beside_shock(std::size_t ridge) const;

  Detail detail_;
  std::vector<Family> families_;
  std::vector<bool> has_waves_;      // by family
  std::vector<double> own_factors_;  // by family
  std::vector<RidgeSet> ridge_sets_;
  std::vector<bool> allowed_;
  std::vector<double> ridge_factors_;
  std::vector<double> shocks_;  // by year
  Noise noise_;
};

}  // namespace marzipan::adaptive
