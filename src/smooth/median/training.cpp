#include "smooth/median/training.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "smooth/gaps.hpp"

namespace marzipan::median {
namespace {

void average_threes(std::span<double> line) {
  double before = line.front();
  for (std::size_t j = 1; j + 1 < line.size(); ++j) {
    before = std::exchange(line[j], (before + line[j] + line[j + 1]) / 3);
  }
}

// Along the years first, since mortality changes far less with time than with age.
std::vector<double> rough_surface(const Observations& cells) {
  const int ages = cells.grid.ages.size();
  const int years = cells.grid.years.size();
  std::vector<double> surface = cells.log_observed();
  bridge_years(cells.grid, surface);
  bridge_ages(cells.grid, surface);
  for (double& value : surface) value = std::isnan(value) ? 0 : value;
  for (int i = 0; i < ages; ++i) {
    const std::span line(&surface[std::size_t{1} * i * years], years);
    average_threes(line);
    average_threes(line);
  }
  return surface;
}

}  // namespace

Training train_on(const Observations& cells, Weights weights) {
  const std::vector<double> zeros(cells.grid.size(), 0);
  Training training{zeros, zeros, zeros, rough_surface(cells)};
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
