#pragma once

// The formula of docs/methods.md in plain loops, sharing no code with the library.

#include <algorithm>
#include <cmath>
#include <vector>

#include "marzipan/smooth.hpp"

namespace marzipan::testing {

inline double misfit(const Surface& surface, Weights weights, const Fit& fit) {
  double sum = 0;
  double total_weight = 0;
  double count = 0;
  for (std::size_t cell = 0; cell < surface.grid.size(); ++cell) {
    const double exposure = surface.exposure[cell];
    const double given = surface.deaths[cell];
    const double deaths = std::isnan(given) ? surface.rate[cell] * exposure : given;
    if (!(exposure > 0) || std::isnan(deaths)) continue;
    const double counted = deaths == 0 ? 0.5 : deaths;
    const double weight = weights == Weights::poisson ? std::sqrt(counted) : 1;
    const double excess = fit.log_smooth[cell] + fit.cohort_effect[cell] + fit.period_effect[cell] -
                          std::log(counted / exposure);
    sum += weight * (deaths == 0 ? std::max(excess, 0.0) : std::abs(excess));
    total_weight += weight;
    ++count;
  }
  return sum * count / total_weight;
}

inline double penalty(const Grid& grid, const Fit& fit) {
  double sum = 0;
  const auto add = [&](const char* name, double value) {
    if (value != 0) sum += fit.parameters.at(name) * std::abs(value);
  };
  const auto s = [&](int x, int t) { return fit.log_smooth[grid.cell(x, t)]; };
  const auto c = [&](int x, int t) { return fit.cohort_effect[grid.cell(x, t)]; };
  const auto p = [&](int x, int t) { return fit.period_effect[grid.cell(x, t)]; };
  for (int x = grid.ages.first; x <= grid.ages.last; ++x) {
    for (int t = grid.years.first; t <= grid.years.last; ++t) {
      const bool inner_age = x > grid.ages.first && x < grid.ages.last;
      const bool inner_year = t > grid.years.first && t < grid.years.last;
      if (inner_age) add("lambda_xx", s(x - 1, t) - 2 * s(x, t) + s(x + 1, t));
      if (inner_year) add("lambda_tt", s(x, t - 1) - 2 * s(x, t) + s(x, t + 1));
      if (x < grid.ages.last && t < grid.years.last) {
        add("lambda_xt", s(x, t) - s(x + 1, t) - s(x, t + 1) + s(x + 1, t + 1));
      }
      if (inner_age && inner_year) {
        add("lambda_cohort", c(x - 1, t - 1) - 2 * c(x, t) + c(x + 1, t + 1));
      }
      if (inner_age) add("lambda_period", p(x - 1, t) - 2 * p(x, t) + p(x + 1, t));
      add("theta_cohort", c(x, t));
      add("theta_period", p(x, t));
    }
  }
  return sum;
}

inline double objective_of(const Surface& surface, Weights weights, const Fit& fit) {
  return misfit(surface, weights, fit) + penalty(surface.grid, fit);
}

}  // namespace marzipan::testing
