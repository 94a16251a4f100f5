#include "smooth/strongest.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "smooth/ridges.hpp"

namespace marzipan {
namespace {

constexpr double kLeastMean = 0.0005;  // or it would print as 0.000
constexpr double kClear = 4;           // standard errors, since they are the best of a hundred

// Of each cell's log rate, and 0 where it has none. Poisson's is the number of deaths. With no
// counts, it comes from the steps between years in what the smooth surface leaves.
std::vector<double> precisions(const Surface& surface, const Fit& fit) {
  constexpr double kMedianStep = 0.954;  // in standard deviations of one value
  const auto years = static_cast<std::size_t>(surface.grid.years.size());
  const auto left = [&](std::size_t cell) { return fit.log_observed[cell] - fit.log_smooth[cell]; };
  std::vector<double> precision(surface.grid.size(), 0);
  for (std::size_t first = 0; first < precision.size(); first += years) {
    std::vector<double> steps;
    for (std::size_t cell = first + 1; cell < first + years; ++cell) {
      if (const double step = left(cell) - left(cell - 1); !std::isnan(step))
        steps.push_back(std::abs(step));
    }
    std::ranges::sort(steps);
    const double noise =
        steps.empty() ? HUGE_VAL : std::max(steps[steps.size() / 2] / kMedianStep, 1e-9);
    for (std::size_t cell = first; cell < first + years; ++cell) {
      if (fit.kind[cell] == CellKind::missing) continue;
      const double expected = surface.exposure[cell] * std::exp(fit.log_fitted[cell]);
      precision[cell] = std::isfinite(expected)               ? expected
                        : std::isfinite(surface.deaths[cell]) ? surface.deaths[cell]
                                                              : 1 / (noise * noise);
    }
  }
  return precision;
}

bool is_clear(const std::vector<int>& cells, const std::vector<double>& effect,
              const std::vector<double>& precision) {
  double sum = 0;
  double weight = 0;
  for (const int cell : cells) {
    sum += precision[cell] * effect[cell];
    weight += precision[cell];
  }
  return std::abs(sum) > kClear * std::sqrt(weight);
}

Ridge measure(const Grid& grid, const std::vector<double>& effect, RidgeKind kind, int year) {
  Ridge ridge{year};
  for (const int cell : cells_along(grid, kind, year)) {
    const double value = effect[cell];
    ridge.mean += (value - ridge.mean) / ++ridge.cells;
    if (std::abs(value) <= std::abs(ridge.peak)) continue;
    ridge.peak = value;
    ridge.peak_age = grid.age(cell);
  }
  return ridge;
}

std::vector<Ridge> strongest(const Surface& surface, const Fit& fit, RidgeKind kind,
                             std::size_t most) {
  const Grid& grid = surface.grid;
  const std::vector<double>& effect =
      kind == RidgeKind::cohort ? fit.cohort_effect : fit.period_effect;
  const std::vector<double> precision = precisions(surface, fit);
  std::vector<Ridge> ridges;
  for (const int year : kind == RidgeKind::cohort ? fit.cohorts : fit.periods) {
    const Ridge ridge = measure(grid, effect, kind, year);
    if (std::abs(ridge.mean) >= kLeastMean &&
        is_clear(cells_along(grid, kind, year), effect, precision))
      ridges.push_back(ridge);
  }
  std::ranges::stable_sort(ridges, std::greater{},
                           [](const Ridge& ridge) { return std::abs(ridge.mean) * ridge.cells; });
  ridges.resize(std::min(ridges.size(), most));
  return ridges;
}

}  // namespace

std::vector<Ridge> strongest_cohorts(const Surface& surface, const Fit& fit, std::size_t most) {
  return strongest(surface, fit, RidgeKind::cohort, most);
}

std::vector<Ridge> strongest_periods(const Surface& surface, const Fit& fit, std::size_t most) {
  return strongest(surface, fit, RidgeKind::period, most);
}

}  // namespace marzipan
