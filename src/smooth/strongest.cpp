#include "smooth/strongest.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "smooth/ridges.hpp"

namespace marzipan {
namespace {

constexpr double kLeastMean = 0.0005;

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

std::vector<Ridge> strongest(const Grid& grid, const std::vector<double>& effect,
                             const std::vector<int>& years, RidgeKind kind, std::size_t most) {
  std::vector<Ridge> ridges;
  for (const int year : years) {
    if (const Ridge ridge = measure(grid, effect, kind, year); std::abs(ridge.mean) >= kLeastMean)
      ridges.push_back(ridge);
  }
  std::ranges::stable_sort(ridges, std::greater{},
                           [](const Ridge& ridge) { return std::abs(ridge.mean) * ridge.cells; });
  ridges.resize(std::min(ridges.size(), most));
  return ridges;
}

}  // namespace

std::vector<Ridge> strongest_cohorts(const Grid& grid, const Fit& fit, std::size_t most) {
  return strongest(grid, fit.cohort_effect, fit.cohorts, RidgeKind::cohort, most);
}

std::vector<Ridge> strongest_periods(const Grid& grid, const Fit& fit, std::size_t most) {
  return strongest(grid, fit.period_effect, fit.periods, RidgeKind::period, most);
}

}  // namespace marzipan
