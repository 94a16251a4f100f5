#include "smooth/groups/ungroup.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "core/counts.hpp"
#include "core/surface.hpp"
#include "marzipan/error.hpp"
#include "smooth/groups/exposures.hpp"
#include "smooth/method.hpp"

namespace marzipan::groups {
namespace {

// The counts that reach the last age become one, in each year or group of years.
std::vector<Count> closed_at(int last_age, const std::vector<Count>& counts) {
  std::vector<Count> closed;
  std::map<int, std::size_t> last_of_year;
  for (Count count : counts) {
    Range& ages = count.cells.ages;
    if (!count.is_open && ages.last < last_age) {
      closed.push_back(count);
      continue;
    }
    ages = {std::min(ages.first, last_age), last_age};
    count.is_open = false;
    const auto [place, is_new] = last_of_year.emplace(count.cells.years.first, closed.size());
    if (is_new) {
      closed.push_back(count);
      continue;
    }
    Count& sum = closed[place->second];
    sum.cells.ages.first = std::min(sum.cells.ages.first, ages.first);
    sum.least += count.least;
    sum.most += count.most;
  }
  return closed;
}

int last_age_for(const Surface& surface, std::optional<int> wanted) {
  const Range ages = surface.grid.ages;
  if (!wanted || *wanted == ages.last) return ages.last;
  if (!surface.last_age_is_open) {
    throw InputError(fmt::format(
        "[[ungroup_to]] is {}, but {} ends at age {} with no open group to spread; leave it out, "
        "or mark the last age as open, as in {}+, and keep that within [[ages]]",
        *wanted, label(surface), ages.last, age_spans(surface).back().first));
  }
  if (*wanted > ages.first) return *wanted;
  throw InputError(fmt::format("[[ungroup_to]] is {}, and {} starts at age {}; give an older one",
                               *wanted, label(surface), ages.first));
}

void complete(Surface& surface) {
  for (std::size_t cell = 0; cell < surface.grid.size(); ++cell) {
    double& deaths = surface.deaths[cell];
    if (std::isnan(deaths)) deaths = surface.rate[cell] * surface.exposure[cell];
    if (std::isnan(surface.exposure[cell]) && surface.rate[cell] > 0)
      surface.exposure[cell] = deaths / surface.rate[cell];
  }
}

}  // namespace

Surface ungrouped(Surface surface, const Settings& settings) {
  if (!find_method(settings.method).takes_groups() || !surface.value.empty()) return surface;
  check_arrays(surface);
  const int last_age = last_age_for(surface, settings.ungroup_to);
  const bool is_single = !is_grouped(surface) && surface.open_ages.empty() &&
                         surface.exposure_counts.empty() && last_age == surface.grid.ages.last;
  if (is_single && std::ranges::none_of(surface.death_counts, &Count::is_open)) return surface;

  complete(surface);
  const auto counts = [&](const std::vector<double>& values, const std::vector<Count>& listed) {
    return closed_at(last_age, all_counts(surface, values, listed));
  };
  const std::vector<Count> deaths = counts(surface.deaths, surface.death_counts);
  const Grid grid{{surface.grid.ages.first, last_age}, surface.grid.years};
  const std::vector unknown(grid.size(), kMissing);
  const std::vector<Count> exposures = counts(surface.exposure, surface.exposure_counts);
  Surface single{surface.population,
                 surface.sex,
                 grid,
                 surface.last_age_is_open,
                 unknown,
                 spread_exposures(grid, exposures, deaths),
                 unknown};
  for (const Count& count : deaths) {
    if (count.cells.size() > 1 || !count.is_exact()) {
      single.death_counts.push_back(count);
      continue;
    }
    const std::size_t cell = grid.cell(count.cells.ages.first, count.cells.years.first);
    single.deaths[cell] = count.least;
    if (single.exposure[cell] > 0) single.rate[cell] = count.least / single.exposure[cell];
  }
  std::ranges::copy_if(exposures, std::back_inserter(single.exposure_counts),
                       [](const Count& count) { return count.cells.size() > 1; });
  return single;
}

// Both standard deviations are from countries whose single ages are known.
void widen_intervals(const Surface& surface, Fit& fit) {
  constexpr double kOfYoungAges = 0.03;
  constexpr int kOldestYoung = 21;
  constexpr double kOfExposures = 0.0012;  // for each further age in their group
  constexpr double kNinetyFive = 1.959963984540054;
  std::vector<double>& lower = fit.log_interval.lower;
  std::vector<double>& upper = fit.log_interval.upper;
  const auto widen = [&](std::size_t cell, double deviation) {
    const double middle = fit.log_fitted[cell];
    lower[cell] = middle - std::hypot(middle - lower[cell], kNinetyFive * deviation);
    upper[cell] = middle + std::hypot(upper[cell] - middle, kNinetyFive * deviation);
  };
  if (lower.empty()) return;
  for (const Count& count : surface.death_counts) {
    for (const std::size_t cell : cells_in(count.cells, surface.grid)) {
      if (count.cells.ages.size() > 1 && surface.grid.age(cell) <= kOldestYoung)
        widen(cell, kOfYoungAges);
    }
  }
  for (const Count& count : surface.exposure_counts) {
    for (const std::size_t cell : cells_in(count.cells, surface.grid))
      widen(cell, kOfExposures * (count.cells.ages.size() - 1));
  }
}

}  // namespace marzipan::groups
