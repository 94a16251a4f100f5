// Made-up populations, whose true rates are known.
#pragma once

#include <boost/random/poisson_distribution.hpp>
#include <random>

#include "core/surface.hpp"
#include "marzipan/dataset.hpp"
#include "marzipan/smooth.hpp"
#include "support/surfaces.hpp"

namespace marzipan::testing {

// Siler's law, with a plateau and a steady improvement.
inline double human(int age, int year) {
  const double old = 4e-5 * std::exp(0.095 * age);
  const double rate = 0.008 * std::exp(-2.0 * age) + 2e-4 + old / (1 + old);
  return std::log(rate) - 0.015 * (year - 1990) * (1 - age / 110.0);
}

// Poisson deaths, in a life table's population with so many births a year.
inline Surface population(const Grid& grid, double births, std::uint64_t seed,
                          const LogRate& log_rate = human) {
  std::mt19937_64 generator(seed);
  Surface surface = surface_of(grid, log_rate, 1);
  for (std::size_t cell = 0; cell < grid.size(); ++cell) {
    double alive = births;
    for (int age = 0; age < grid.age(cell); ++age) alive *= std::exp(-std::exp(human(age, 1990)));
    surface.exposure[cell] = alive < 0.05 ? 0 : alive;
    const double expected = surface.deaths[cell] * surface.exposure[cell];
    surface.deaths[cell] =
        expected > 0 ? boost::random::poisson_distribution(expected)(generator) : 0;
  }
  return surface;
}

// Of a fit's log rates, against the truth.
struct Accuracy {
  double mse = 0;
  double coverage = 0;
};

inline Accuracy accuracy_of(const Part& fit, const LogRate& truth, Range ages = {0, 95}) {
  const Grid& grid = fit.surface.grid;
  const std::vector<std::size_t> cells = cells_in({ages, grid.years}, grid);
  Accuracy found;
  for (const std::size_t cell : cells) {
    const double log_rate = truth(grid.age(cell), grid.year(cell));
    found.mse += std::pow(fit.column("log_fitted").values[cell] - log_rate, 2);
    found.coverage += fit.column("log_lower").values[cell] <= log_rate &&
                      log_rate <= fit.column("log_upper").values[cell];
  }
  return {found.mse / cells.size(), found.coverage / cells.size()};
}

inline Settings settings_for(const std::string& method, Safeguards safeguards = Safeguards::on) {
  Settings settings;
  settings.method = method;
  settings.safeguards = safeguards;
  return settings;
}

inline DeathsCheck deaths_in(const Surface& surface, const Fit& fit, Range ages) {
  DeathsCheck sums{ages};
  for (std::size_t cell = 0; cell < surface.grid.size(); ++cell) {
    if (!ages.contains(surface.grid.age(cell)) || fit.kind[cell] == CellKind::missing) continue;
    const double deaths = surface.deaths[cell];
    sums.actual += std::isnan(deaths) ? surface.rate[cell] * surface.exposure[cell] : deaths;
    sums.expected += surface.exposure[cell] * std::exp(fit.log_fitted[cell]);
  }
  return sums;
}

inline void check_deaths_add_up(const Surface& surface, const Fit& fit) {
  for (const Range ages : {Range{0, 0}, {1, 14}, {15, 39}, {40, 64}, {65, 110}}) {
    const DeathsCheck sums = deaths_in(surface, fit, ages);
    CAPTURE(ages.first);
    CHECK(std::abs(sums.actual - sums.expected) <=
          std::max(0.05 * sums.expected, 3 * std::sqrt(sums.expected)));
  }
}

inline double largest(const std::vector<double>& values) {
  return std::max(std::ranges::max(values), -std::ranges::min(values));
}

inline bool acted(const Fit& fit, std::string_view name) {
  return std::ranges::count(fit.safeguarded, name, &Safeguarded::name) > 0;
}

}  // namespace marzipan::testing
