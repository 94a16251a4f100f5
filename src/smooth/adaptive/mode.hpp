#pragma once

// The posterior at its mode, for given variances: the fit, its intervals, and draws about it.

#include "marzipan/smooth.hpp"
#include "smooth/adaptive/posterior.hpp"

namespace marzipan::adaptive {

// The three parts of each cell's log rate, and the variances of their sum and of the two ridges.
// Those of independent layers add up.
struct Moments {
  std::vector<double> smooth;
  std::vector<double> cohort;
  std::vector<double> period;
  std::vector<double> grain;  // a part of the last
  std::vector<double> noise;  // a part of none, which the published counts have besides
  std::vector<double> variance;
  std::vector<double> cohort_variance;
  std::vector<double> period_variance;

  double objective = 0;
  double decrement = 0;  // Newton's, about
  int steps = 0;
  Status status = Status::optimal;

  void add(const Moments& other);

  // Of a window of the grid that these are on.
  Fit fit(const Grid& grid, const Grid& window) const;
};

class Mode {
 public:
  // Takes the posterior there from its start, or from where the variances were estimated. Both must
  // outlive it.
  Mode(Posterior& posterior, const Variances& variances);

  Moments moments();

  // One draw of each cell's true log rate, less its fitted one.
  std::vector<double> draw(std::mt19937_64& generator);

 private:
  // The true level of a block is its row plus the excess e, of variance v. The fit keeps the year's
  // own share of e, which comes to the row plus `gain` times the block's residual:
  //
  //     gain = share v I / (v I + 1),   where I is the block's information.
  //
  // Its error is (1 - gain) times the row's, plus the e that it misses and the noise that it takes
  // up. Those two have the `variance` v (1 - gain)^2 + gain^2 / I. A cell in a group also differs
  // from that group by its own row and its own e, of which the data say nothing more.
  struct Spread {
    double gain;
    double variance;
  };

  Spread spread(std::size_t cell) const;

  // What a cell's variance gains when the noise n is taken out of its row r. The error is then
  // (1 - gain) r - n, so that is var(n) - 2 (1 - gain) cov(r, n).
  double without_noise(std::size_t cell, double of_row, double gain) const;

  // A group's excess is the mean of several cells', and no noise of one, so the fit keeps it all.
  double own_share(std::size_t block) const {
    const bool is_group = block >= posterior_.grid().size() && variances_.allows_all_years();
    return is_group ? 1 : variances_.own_share(posterior_.year_of(block));
  }
  double level(std::size_t block) const;

  const Variances& variances_;
  Posterior& posterior_;
  std::vector<std::size_t> homes_;     // the block that has each cell's deaths
  std::vector<Expansion> expansions_;  // at the fitted rates
  int steps_ = 0;
  double change_ = 0;  // of the last step
};

}  // namespace marzipan::adaptive
