#pragma once

// The posterior at its mode, for given variances: the fit, its intervals, and draws about it.

#include "marzipan/smooth.hpp"
#include "smooth/adaptive/posterior.hpp"

namespace marzipan::adaptive {

class Mode {
 public:
  // Takes the posterior there from its start, or from where the variances were estimated. Both must
  // outlive it.
  Mode(Posterior& posterior, const Variances& variances);

  Fit fit();

  // One draw of each cell's true log rate, less its fitted one.
  std::vector<double> draw(std::mt19937_64& generator);

 private:
  // The true log rate is the row plus the excess e, of variance v. The fit keeps the year's own
  // share of e, which comes to the row plus `gain` times the cell's residual:
  //
  //     gain = share v I / (v I + 1),   where I is the cell's information.
  //
  // Its error is (1 - gain) times the row's, plus the e that it misses and the noise that it takes
  // up. Those two have the `variance` v (1 - gain)^2 + gain^2 / I.
  struct Spread {
    double gain;
    double variance;
  };

  Spread spread(std::size_t cell) const;
  double own_share(std::size_t cell) const {
    return variances_.own_share(posterior_.year_of(cell));
  }
  double fitted(std::size_t cell) const;
  void add_intervals(Fit& fit);

  const Variances& variances_;
  Posterior& posterior_;
  std::vector<Expansion> expansions_;  // at the fitted rates
  int steps_ = 0;
  double change_ = 0;  // of the last step
};

}  // namespace marzipan::adaptive
