#include "forecast/shocks.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "core/surface.hpp"
#include "smooth/standard.hpp"

namespace marzipan::forecasting {
namespace {

constexpr int kLongest = 6;       // years
constexpr int kYearsBefore = 20;  // that say what is usual
constexpr int kFewestBefore = 6;

// Ages that wars strike, and ages that pandemics do; and the least leap that counts in each.
struct Band {
  Range ages;
  double least;
};
constexpr std::array kBands{Band{{15, 44}, 0.15}, Band{{45, kOldestAge}, 0.06}};

// In standard deviations: to be found, to be found when the other sex has it, and to last.
constexpr double kClear = 3.5;
constexpr double kLikely = 2;
constexpr double kLasting = 2;

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return std::midpoint(values[(values.size() - 1) / 2], values[values.size() / 2]);
}

Observations counted_cells(const Surface& surface) {
  std::vector<std::string> warnings;  // the fit gives them
  return observe(surface, Settings{.method = "adaptive"}, warnings)
      .completed(standard_log_rates(surface.grid));
}

// By year: the log of a band's deaths, over those that its rates in the last years would give.
struct Series {
  std::vector<int> years;
  std::vector<double> levels;
  std::vector<double> deaths;
};

Series series_of(const Observations& cells, Range ages) {
  const Grid& grid = cells.grid;
  const Range years{std::max(grid.years.first, grid.years.last - kLongest - kYearsBefore),
                    grid.years.last};
  std::vector<double> actual(years.size(), 0);
  std::vector<double> expected(years.size(), 0);
  for (int age = std::max(ages.first, grid.ages.first); age <= std::min(ages.last, grid.ages.last);
       ++age) {
    std::vector<std::size_t> row = cells_in({{age, age}, years}, grid);
    std::erase_if(row, [&](std::size_t cell) { return !cells.has_counts(cell); });
    double deaths = 0;
    double exposure = 0;
    for (const std::size_t cell : row) {
      deaths += cells.deaths[cell];
      exposure += cells.exposure[cell];
    }
    for (const std::size_t cell : row) {
      actual[grid.year(cell) - years.first] += cells.deaths[cell];
      expected[grid.year(cell) - years.first] += cells.exposure[cell] * deaths / exposure;
    }
  }
  Series series;
  for (int k = 0; k < years.size(); ++k) {
    if (actual[k] == 0) continue;
    series.years.push_back(years.first + k);
    series.levels.push_back(std::log(actual[k] / expected[k]));
    series.deaths.push_back(actual[k]);
  }
  return series;
}

// A shock starts with a leap above the last two years' trend, and lasts while the level stays
// above.
std::set<int> shocks_in(const Series& series, double least, double clear) {
  const std::vector<int>& years = series.years;
  const std::vector<double>& levels = series.levels;
  const int count = static_cast<int>(years.size());
  for (int start = std::max(count - kLongest, kFewestBefore); start < count; ++start) {
    std::vector<double> steps;
    for (int k = 1; k < start; ++k)
      steps.push_back((levels[k] - levels[k - 1]) / (years[k] - years[k - 1]));
    const double drift = median(steps);
    for (double& step : steps) step = std::abs(step - drift);
    const double usual = std::max(1.4826 * median(steps), std::sqrt(2 / series.deaths[start - 1]));
    const auto above = [&](int k, int base) {
      return levels[k] - levels[base] - drift * (years[k] - years[base]);
    };
    const auto excess = [&](int k) {
      return std::midpoint(above(k, start - 1), above(k, start - 2));
    };
    if (std::min(excess(start), 1.25 * above(start, start - 1)) <
        std::max(least * clear / kClear, clear * usual))
      continue;
    std::set<int> found;
    for (int k = start; k < count; ++k) {
      if (k == start || excess(k) > std::max(least / 2, kLasting * usual)) found.insert(years[k]);
    }
    return found;
  }
  return {};
}

std::set<int> shocks_in(const Observations& cells, double clear) {
  std::set<int> found;
  for (const auto& [ages, least] : kBands)
    found.merge(shocks_in(series_of(cells, ages), least, clear));
  return found;
}

}  // namespace

std::vector<std::vector<int>> late_shocks(const std::vector<Surface>& surfaces) {
  std::map<std::string, std::set<int>> clear;  // by population
  std::vector<std::set<int>> likely;
  for (const Surface& surface : surfaces) {
    const Observations cells = counted_cells(surface);
    likely.push_back(shocks_in(cells, kLikely));
    std::set<int> own = shocks_in(cells, kClear);
    likely.back().insert(own.begin(), own.end());
    clear[surface.population].merge(own);
  }
  std::vector<std::vector<int>> shocks(surfaces.size());
  for (std::size_t k = 0; k < surfaces.size(); ++k)
    std::ranges::set_intersection(likely[k], clear[surfaces[k].population],
                                  std::back_inserter(shocks[k]));
  return shocks;
}

// The effect is the log of actual over expected deaths, over as many ages around as have enough.
void put_back(const Surface& given, Projection& projection) {
  constexpr double kEnough = 1000;
  constexpr int kNearest = 2;
  if (projection.left_out.empty()) return;
  const Observations cells = counted_cells(given);
  const Range ages = given.grid.ages;
  for (const int year : projection.left_out) {
    std::vector<double> effects;
    for (int middle = ages.first; middle <= ages.last; ++middle) {
      double actual = 1;
      double expected = 1;
      for (int away = 0; away < ages.size() && (away <= kNearest || actual < kEnough); ++away) {
        for (const int age : std::set{middle - away, middle + away}) {
          if (!ages.contains(age) || !cells.has_counts(cells.grid.cell(age, year))) continue;
          const std::size_t cell = cells.grid.cell(age, year);
          actual += cells.deaths[cell];
          expected +=
              cells.exposure[cell] * std::exp(projection.log_rate(projection.grid.cell(age, year)));
        }
      }
      effects.push_back(std::log(actual / expected));
    }
    for (int age = ages.first; age <= ages.last; ++age)
      projection.period_effect[projection.grid.cell(age, year)] += effects[age - ages.first];
  }
}

}  // namespace marzipan::forecasting
