// The age-period-cohort model, as Cairns and others (2009, 2011) forecast it:
//
//     ln m(x, t) = a(x) + k(t) + g(t - x),
//
// where k is a random walk with drift, and the steps of g are an autoregression about their mean.

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "forecast/fitting.hpp"
#include "marzipan/error.hpp"
#include "solve/gaussian.hpp"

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

// By Newton's method. A slight pull towards the start holds what the data cannot tell apart, and a
// greater one keeps finite a cohort that has no deaths.
void fit_together(const std::vector<Cell>& cells, const std::array<std::vector<double>*, 3>& parts,
                  Projection& projection) {
  const auto& [a, k, g] = parts;
  const int ages = static_cast<int>(a->size());
  const int first_cohort = ages + static_cast<int>(k->size());
  std::vector<double> start;
  for (const std::vector<double>* part : parts)
    start.insert(start.end(), part->begin(), part->end());
  solve::Rows rows{static_cast<int>(start.size())};
  for (const Cell& cell : cells)
    rows.add({{cell.age, 1},
              {ages + cell.year, 1},
              {first_cohort + cell.year - cell.age + ages - 1, 1}});
  for (int unknown = 0; unknown < rows.unknowns; ++unknown) rows.add({{unknown, 1}});
  solve::Gaussian gaussian(rows);
  std::vector<double> z = start;
  const auto step = [&] {
    std::vector<double> precisions;
    std::vector<double> scores;
    for (const Cell& cell : cells) {
      double log_rate = 0;
      for (const solve::Term& term : rows[static_cast<int>(scores.size())])
        log_rate += z[term.unknown];
      precisions.push_back(cell.exposure * std::exp(log_rate));
      scores.push_back(cell.deaths - precisions.back());
    }
    for (int unknown = 0; unknown < rows.unknowns; ++unknown) {
      precisions.push_back(unknown < first_cohort ? 0.01 : 1);
      scores.push_back(precisions.back() * (start[unknown] - z[unknown]));
    }
    const std::vector<double> move = gaussian.factor(precisions, scores);
    const double largest = std::max(std::ranges::max(move), -std::ranges::min(move));
    for (std::size_t unknown = 0; unknown < z.size(); ++unknown)
      z[unknown] += move[unknown] / std::max(largest, 1.0);
    return largest;
  };
  converge(step, projection);
  for (auto next = z.begin(); std::vector<double> * part : parts) {
    for (double& value : *part) value = *next++;
  }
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
  fit_together(cells, {&a, &k, &g}, projection);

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
