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
  // The true log rate is the row plus the excess. The fit is the row plus `gain` of the residual,
  // so its error is (1 - gain) times the row's, plus a part of the cell's own with this variance.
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

  const Observations& cells_;
  const Variances& variances_;
  Posterior& posterior_;
  int steps_ = 0;
  double change_ = 0;  // of the last step
};

}  // namespace marzipan::adaptive
