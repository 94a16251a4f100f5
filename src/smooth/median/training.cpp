#include "smooth/median/training.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "smooth/gaps.hpp"
#include "smooth/safeguards/shocks.hpp"

namespace marzipan::median {
namespace {

void average_threes(std::span<double> line) {
  double before = line.front();
  for (std::size_t j = 1; j + 1 < line.size(); ++j) {
    before = std::exchange(line[j], (before + line[j] + line[j + 1]) / 3);
  }
}

// Along the years first, since mortality changes far less with time than with age.
std::vector<double> roughly_smoothed(const Grid& grid, std::vector<double> values) {
  bridge_years(grid, values);
  bridge_ages(grid, values);
  for (std::size_t first = 0; first < values.size(); first += grid.years.size()) {
    const std::span line(&values[first], grid.years.size());
    average_threes(line);
    average_threes(line);
  }
  return values;
}

}  // namespace

Guidance guidance_for(const Observations& cells, const Settings& settings) {
  if (settings.safeguards == Safeguards::off || cells.is_plain) return {};
  std::vector<double> scarcity = roughly_smoothed(cells.grid, cells.deaths);
  for (double& each : scarcity) each = each < kFewDeaths ? kFewDeaths / std::max(each, 1.0) : 1;
  return {safeguards::find_shocks(cells), scarcity};
}

Training train_on(const Observations& cells, Weights weights) {
  const std::vector<double> zeros(cells.grid.size(), 0);
  Training training{zeros, zeros, zeros, roughly_smoothed(cells.grid, cells.log_observed())};
  for (double& guess : training.guess) guess = std::isnan(guess) ? 0 : guess;
  double total = 0;
  double count = 0;
  for (std::size_t cell = 0; cell < zeros.size(); ++cell) {
    if (cells.kind[cell] == CellKind::missing) continue;
    const double deaths =
        cells.kind[cell] == CellKind::observed ? cells.deaths[cell] : kDeathsForZero;
    training.target[cell] = cells.value[cell];
    training.below[cell] = weights == Weights::poisson ? std::sqrt(deaths) : 1;
    total += training.below[cell];
    ++count;
  }
  const double scale = count > 0 ? count / total : 0;
  for (std::size_t cell = 0; cell < zeros.size(); ++cell) {
    training.below[cell] *= scale;
    if (cells.kind[cell] == CellKind::observed) training.above[cell] = training.below[cell];
  }
  return training;
}

}  // namespace marzipan::median
