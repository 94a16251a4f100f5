#include "io/layers/cohorts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/surface.hpp"
#include "marzipan/error.hpp"

namespace marzipan::io {
namespace {

auto arrays_of(Surface& surface) {
  return std::array{&surface.deaths, &surface.exposure, &surface.rate, &surface.value};
}

Grid period_grid(Surface& surface) {
  const Grid& born = surface.grid;
  const int first = born.years.first + born.ages.first;
  int last = first;
  for (const std::vector<double>* values : arrays_of(surface)) {
    for (std::size_t cell = 0; cell < values->size(); ++cell) {
      if (!std::isnan((*values)[cell])) last = std::max(last, born.year(cell) + born.age(cell));
    }
  }
  return {born.ages, {first, last}};
}

void check_fits(const Surface& surface, const Grid& grid) {
  constexpr std::size_t kMostGrowth = 200;  // one cohort grows by the number of its ages
  if (grid.size() <= std::min(kMostCells, kMostGrowth * surface.grid.size()) &&
      grid.years.last <= kLastYear) {
    return;
  }
  throw InputError(
      fmt::format("the cohorts of {} would spread over {} cells, up to the year {}, which is past "
                  "the limits; give fewer ages",
                  label(surface), grid.size(), grid.years.last));
}

}  // namespace

bool run_by_cohort(const std::vector<Layer>& layers, const ReadOptions& options) {
  const auto cohort = std::ranges::find(layers, Timing::cohort, &Layer::timing);
  const auto period = std::ranges::find(layers, Timing::period, &Layer::timing);
  const auto unstated = std::ranges::find(layers, Timing::unstated, &Layer::timing);
  const auto none = layers.end();
  if (cohort != none && period != none) {
    throw InputError(
        fmt::format("{} holds cohort data, by year of birth, but {} holds period data, by calendar "
                    "year; give files of one kind, such as cMx_1x1 with cExposures_1x1",
                    cohort->source.string(), period->source.string()));
  }
  if (options.by_cohort && period != none) {
    throw InputError(fmt::format("{} says that it holds period data; leave out [[by_cohort]]",
                                 period->source.string()));
  }
  if (!options.by_cohort && cohort != none && unstated != none) {
    throw InputError(
        fmt::format("{} holds cohort data, but {} does not say that it does; give [[by_cohort]] if "
                    "its years are years of birth too",
                    cohort->source.string(), unstated->source.string()));
  }
  return options.by_cohort || cohort != none;
}

void place_by_period(Surface& surface) {
  if (!surface.age_groups.empty() || !surface.year_groups.empty()) {
    throw InputError(
        fmt::format("{} has cohort data in groups of ages or years, which fall in no one calendar "
                    "year; give single ages and years, as in cMx_1x1",
                    label(surface)));
  }
  const Grid born = surface.grid;
  const Grid grid = period_grid(surface);
  check_fits(surface, grid);
  for (std::vector<double>* values : arrays_of(surface)) {
    if (values->empty()) continue;
    std::vector<double> placed(grid.size(), kMissing);
    for (std::size_t cell = 0; cell < born.size(); ++cell) {
      const int year = born.year(cell) + born.age(cell);
      if (grid.years.contains(year)) placed[grid.cell(born.age(cell), year)] = (*values)[cell];
    }
    *values = std::move(placed);
  }
  surface.grid = grid;
}

}  // namespace marzipan::io
