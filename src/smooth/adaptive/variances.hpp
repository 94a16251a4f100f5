#pragma once

// The prior's variances, and the fixed point that raises their marginal likelihood (MacKay's; or
// Fellner and Schall's): each should make its steps' squares add up to the degrees of freedom that
// they use.

#include <algorithm>
#include <array>
#include <span>

#include "marzipan/settings.hpp"
#include "smooth/adaptive/design.hpp"

namespace marzipan::adaptive {

// What the posterior says of a step, in units of its prior variance.
struct Evidence {
  double square = 0;
  double freedom = 0;

  void add(const Evidence& other) {
    square += other.square;
    freedom += other.freedom;
  }
};

class Variances {
 public:
  // `allowed` says which ridges may differ from 0.
  Variances(int years, std::vector<bool> allowed);

  // Adds to the least variance of a year's ridge, so that it takes all of a war or an epidemic.
  void expect_shock(int year, double variance) { shocks_[year] += variance; }

  // 0 for a link.
  double precision(const Step& step) const;

  // Of the noise in a year's log rates, beyond Poisson's.
  double excess(int year) const { return excess_ * excess_factors_[year]; }

  // How much of that is the year's own, and so belongs to its ridge.
  double own_share(int year) const {
    return allowed_[year] ? std::max(1 - 1 / excess_factors_[year], 0.0) : 0;
  }

  void update(std::span<const Step> steps, std::span<const Evidence> by_step,
              std::span<const Evidence> excess_by_year, double stride);

  // The common ones, as standard deviations.
  Parameters parameters() const;

 private:
  // ln variance = level - decay frequency.
  struct Spectrum {
    double level;
    double decay;
  };

  void update_spectrum(Kind kind, std::span<const Step> steps, std::span<const Evidence> by_step,
                       double stride);

  double estimated(const Step& step) const;
  double least(const Step& step) const;

  // Such a step says nothing of the estimates.
  bool is_of_shock(const Step& step) const {
    return least(step) > 0 && least(step) > estimated(step);
  }

  // Such a year may not be an outlier, or the surface could rise with the shock and leave it a dip.
  bool is_beside_shock(std::size_t ridge) const;

  void update_excess(std::span<const Evidence> by_year, double stride);

  // By Kind. They start near what large countries have.
  std::array<Spectrum, kLink> spectra_{{{0, 0},
                                        {-6, 3},
                                        {-8, 3},
                                        {-8, 3},
                                        {-8, 0},
                                        {-6, 3},
                                        {-7, 0},
                                        {-8, 0},
                                        {-3, 0},
                                        {7, 0},
                                        {-8, 3}}};
  std::vector<bool> allowed_;
  std::vector<double> ridge_factors_;
  std::vector<double> shocks_;  // by year
  double excess_ = 1e-4;
  std::vector<double> excess_factors_;
};

}  // namespace marzipan::adaptive
