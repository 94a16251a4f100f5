// The age-period-cohort model, as Cairns and others (2009, 2011) forecast it:
//
//     ln m(x, t) = a(x) + k(t) + g(t - x),
//
// where k is a random walk with drift, and the steps of g are an autoregression about their mean.

#include <algorithm>
#include <cmath>
#include <numeric>

#include "forecast/fitting.hpp"
#include "marzipan/error.hpp"

namespace marzipan::forecasting {
namespace {

// A cohort with fewer cells is no more than their noise, so it is not fitted.
constexpr int kFewestCells = 4;

struct Autoregression {
  double mean;
  double memory;
  double deviation;  // of the steps themselves
};

Autoregression steps_of(const std::vector<double>& g, Range seen) {
  const double mean = (g[seen.last] - g[seen.first]) / (seen.size() - 1);
  double squares = 1e-300;
  double products = 0;
  for (int c = seen.first + 1; c <= seen.last; ++c) {
    const double step = g[c] - g[c - 1] - mean;
    squares += step * step;
    if (c < seen.last) products += step * (g[c + 1] - g[c] - mean);
  }
  return {mean, products / squares, std::sqrt(squares / (seen.size() - 1))};
}

}  // namespace

Projection age_period_cohort(const Observations& observations, int horizon,
                             const std::string& label) {
  std::vector<Cell> cells = cells_with_counts(observations);
  const int ages = observations.grid.ages.size();
  Projection projection(observations.grid, horizon);
  std::vector<double> a = mean_log_rates(cells, ages);
  std::vector<double> k(observations.grid.years.size(), 0);
  std::vector<double> g(ages + k.size() - 1, 0);
  const auto cohort = [&](const Cell& cell) { return cell.year - cell.age + ages - 1; };

  std::vector<int> sizes(g.size(), 0);
  for (const Cell& cell : cells) ++sizes[cohort(cell)];
  std::erase_if(cells, [&](const Cell& cell) { return sizes[cohort(cell)] < kFewestCells; });
  const auto [oldest, youngest] = std::ranges::minmax_element(cells, {}, cohort);
  if (cells.empty() || cohort(*youngest) - cohort(*oldest) < 2)
    throw InputError(
        "needs several cohorts that are seen at four ages or more; give more ages and years");
  const Range seen{cohort(*oldest), cohort(*youngest)};

  const LogRate log_rate = [&](const Cell& cell) {
    return a[cell.age] + k[cell.year] + g[cohort(cell)];
  };
  converge(
      [&] {
        double gain = improve(k, cells, log_rate, [](const Cell& cell) {
          return Bearing{cell.year, 1};
        });
        gain += improve(
            g, cells, log_rate,
            [&](const Cell& cell) {
              return Bearing{cohort(cell), 1};
            },
            0, 1);
        return gain + improve(a, cells, log_rate, [](const Cell& cell) {
                 return Bearing{cell.age, 1};
               });
      },
      projection);

  // No forecast depends on which of the three has the trend, as both walks have a drift.
  const Autoregression steps = steps_of(g, seen);
  const Walk walk = walk_on(k, cells, horizon);
  g.resize(g.size() + horizon);
  for (int c = seen.first; c-- > 0;) g[c] = g[c + 1] - steps.mean;
  for (int c = seen.last + 1; c < std::ssize(g); ++c)
    g[c] = g[c - 1] + steps.mean + steps.memory * (g[c - 1] - g[c - 2] - steps.mean);
  fill(cells, log_rate, projection);
  add_walk(label, walk, std::vector(ages, 1.0), projection);
  projection.sources.push_back({.name = label + " cohorts",
                                .deviation = std::vector(ages, steps.deviation),
                                .keep = 1,
                                .memory = steps.memory,
                                .is_by_cohort = true});
  projection.parameters = {{"drift", walk.drift + steps.mean},
                           {"sd_step", walk.deviation},
                           {"sd_cohort_step", steps.deviation},
                           {"cohort_memory", steps.memory}};
  return projection;
}

}  // namespace marzipan::forecasting
