// Cairns, Blake and Dowd (2006), for the older ages:
//
//     logit q(x, t) = level(t) + slope(t) (x - mean age),
//
// with the two indexes a random walk with drift. Deaths are Poisson with m = -ln(1 - q), as in
// Cairns and others (2009).

#include <cmath>
#include <numeric>

#include "forecast/fitting.hpp"

namespace marzipan::forecasting {

Projection cairns_blake_dowd(const Observations& observations, int horizon,
                             const std::string& label) {
  constexpr int kYoungest = 40;
  const std::vector<Cell> cells = cells_with_counts(observations);
  const int ages = observations.grid.ages.size();
  const double middle = (ages - 1) / 2.0;
  Projection projection(observations.grid, horizon);
  std::vector<double> level(observations.grid.years.size(), mean_log_rates(cells, ages)[ages / 2]);
  std::vector<double> slope(level.size(), 0);
  const auto logit = [&](const Cell& cell) {
    return level[cell.year] + slope[cell.year] * (cell.age - middle);
  };
  const auto rate = [](double log_odds) { return std::log1p(std::exp(log_odds)); };
  const auto response = [&](double log_odds) {
    return 1 / (1 + std::exp(-log_odds)) / rate(log_odds);
  };  // of ln m
  const LogRate log_rate = [&](const Cell& cell) { return std::log(rate(logit(cell))); };
  converge(
      [&] {
        const double gain = improve(level, cells, log_rate, [&](const Cell& cell) {
          return Bearing{cell.year, response(logit(cell))};
        });
        return gain + improve(slope, cells, log_rate, [&](const Cell& cell) {
                 return Bearing{cell.year, response(logit(cell)) * (cell.age - middle)};
               });
      },
      projection);
  const int origin = static_cast<int>(level.size()) - 1;
  const Walk of_level = walk_on(level, cells, horizon);
  const Walk of_slope = walk_on(slope, cells, horizon);
  fill(cells, log_rate, projection);

  // The slope's steps are a multiple of the level's, and a part of their own.
  const auto product = [](const Walk& one, const Walk& other) {
    return std::inner_product(one.steps.begin(), one.steps.end(), other.steps.begin(), 1e-300);
  };
  const double multiple = product(of_level, of_slope) / product(of_level, of_level);
  const double own = std::sqrt(
      std::max(1 - multiple * product(of_level, of_slope) / product(of_slope, of_slope), 0.0));
  std::vector<double> with_level;
  std::vector<double> with_slope;
  for (int age = 0; age < ages; ++age) {
    const double scale = response(logit({age, origin, 0, 0}));
    with_level.push_back(scale * (1 + multiple * (age - middle)));
    with_slope.push_back(scale * own * (age - middle));
  }
  add_walk(label + " level", of_level, with_level, projection);
  add_walk(label + " slope", of_slope, with_slope, projection);
  projection.parameters = {{"drift_level", of_level.drift}, {"drift_slope", of_slope.drift}};
  if (observations.grid.ages.first < kYoungest) {
    projection.warnings.emplace_back(
        "cbd is a straight line in age, which holds only in later life; give [[ages]] such as "
        "55:89");
  }
  return projection;
}

}  // namespace marzipan::forecasting
