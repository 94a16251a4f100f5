// Lee and Carter (1992), by Poisson likelihood (Brouhns, Denuit and Vermunt, 2002):
//
//     ln m(x, t) = a(x) + b(x) k(t),   with k a random walk with drift.

#include <numeric>

#include "forecast/fitting.hpp"

namespace marzipan::forecasting {

// Here the mean of b is held near 1, and the drift is given for a b that sums to 1.
Projection lee_carter(const Observations& observations, int horizon, const std::string& label) {
  const std::vector<Cell> cells = cells_with_counts(observations);
  Projection projection(observations.grid, horizon);
  std::vector<double> a = mean_log_rates(cells, observations.grid.ages.size());
  std::vector<double> b(a.size(), 1);
  std::vector<double> k(observations.grid.years.size(), 0);
  const LogRate log_rate = [&](const Cell& cell) {
    return a[cell.age] + b[cell.age] * k[cell.year];
  };
  converge(
      [&] {
        double gain = improve(k, cells, log_rate, [&](const Cell& cell) {
          return Bearing{cell.year, b[cell.age]};
        });
        gain += improve(
            b, cells, log_rate,
            [&](const Cell& cell) {
              return Bearing{cell.age, k[cell.year]};
            },
            1, 0.01);
        return gain + improve(a, cells, log_rate, [](const Cell& cell) {
                 return Bearing{cell.age, 1};
               });
      },
      projection);
  const Walk walk = walk_on(k, cells, horizon);
  fill(cells, log_rate, projection);
  add_walk(label, walk, b, projection);
  const double sum = std::accumulate(b.begin(), b.end(), 0.0);
  projection.parameters = {{"drift", walk.drift * sum}, {"sd_step", walk.deviation * sum}};
  return projection;
}

}  // namespace marzipan::forecasting
