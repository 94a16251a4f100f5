#include "smooth/observations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/counts.hpp"
#include "core/poisson.hpp"
#include "core/surface.hpp"
#include "marzipan/error.hpp"
#include "smooth/method.hpp"

namespace marzipan {
namespace {

struct Measures {
  double deaths;
  double exposure;
  double rate;
};

Measures complete(Measures cell) {
  if (std::isnan(cell.deaths)) cell.deaths = cell.rate * cell.exposure;
  if (std::isnan(cell.exposure) && cell.rate > 0) cell.exposure = cell.deaths / cell.rate;
  if (cell.exposure > 0 && cell.deaths >= 0) cell.rate = cell.deaths / cell.exposure;
  return cell;
}

// Cells that hold something, and are treated as missing all the same.
struct SetAside {
  std::string_view why;
  std::size_t count = 0;
  std::size_t first = 0;

  void add(std::size_t cell) {
    if (count++ == 0) first = cell;
  }

  void warn(const Grid& grid, std::vector<std::string>& warnings) const {
    if (count == 0) return;
    warnings.push_back(fmt::format("{} {} {}, and counted as missing; the first is age {} in {}",
                                   count, count == 1 ? "cell has" : "cells have", why,
                                   grid.age(first), grid.year(first)));
  }
};

void require_single_years(const Surface& surface) {
  for (const auto& [axis, groups] :
       {std::pair{"ages", &surface.age_groups}, {"years", &surface.year_groups}}) {
    const auto wide = std::ranges::find_if(*groups, [](Range group) { return group.size() > 1; });
    if (wide == groups->end()) continue;
    throw InputError(fmt::format(
        "{} has groups of {}, such as {}-{}, and a surface needs single ages and single years for "
        "this method; give 1x1 data, or smooth with [[method]] adaptive, which ungroups them",
        label(surface), axis, wide->first, wide->last));
  }
}

// As in the data of a fit to groups.
void require_no_wide_counts(const Surface& surface) {
  const auto wide = std::ranges::find_if(surface.death_counts,
                                         [](const Count& count) { return count.cells.size() > 1; });
  if (wide == surface.death_counts.end()) return;
  throw InputError(fmt::format(
      "{} has deaths in groups, such as ages {} in {}, and this method needs single ages "
      "and single years; use [[method]] adaptive",
      label(surface), to_string(wide->cells.ages), to_string(wide->cells.years)));
}

void require_a_rate(const Surface& surface, const Observations& cells, bool lacks_deaths) {
  if (cells.has_deaths()) return;
  if (lacks_deaths) {
    throw InputError(
        fmt::format("Poisson weights need deaths or exposures, and {} has rates alone; add them, "
                    "or use no weights",
                    label(surface)));
  }
  const auto unknown = [](double value) { return std::isnan(value); };
  if (std::ranges::all_of(surface.deaths, unknown) !=
          std::ranges::all_of(surface.exposure, unknown) &&
      std::ranges::all_of(surface.rate, unknown)) {
    throw InputError(
        fmt::format("{} has nothing observed, as a rate needs both deaths and exposures and it has "
                    "only one; give the other too, or choose other ages or years",
                    label(surface)));
  }
  const Grid& grid = surface.grid;
  throw InputError(fmt::format(
      "{} has {} at ages {}:{} in {}:{}; a fit needs at least 1 cell with a rate above zero, so "
      "choose other ages or years",
      label(surface), cells.count(CellKind::zero_deaths) > 0 ? "no deaths" : "nothing observed",
      grid.ages.first, grid.ages.last, grid.years.first, grid.years.last));
}

Observations observe_plain(const Surface& surface, Weights weights, Observations cells) {
  if (weights == Weights::poisson) {
    throw InputError(fmt::format(
        "Poisson weights need deaths, and {} holds plain values; use no weights", label(surface)));
  }
  cells.value = surface.value;
  cells.is_plain = true;
  for (std::size_t cell = 0; cell < cells.value.size(); ++cell) {
    if (!std::isnan(cells.value[cell])) cells.kind[cell] = CellKind::observed;
  }
  require_a_rate(surface, cells, false);
  return cells;
}

}  // namespace

std::size_t Observations::count(CellKind wanted) const { return std::ranges::count(kind, wanted); }

std::vector<double> Observations::log_observed() const {
  std::vector<double> logs = value;
  for (std::size_t cell = 0; cell < logs.size(); ++cell) {
    if (kind[cell] != CellKind::observed) logs[cell] = kMissing;
  }
  return logs;
}

bool Observations::has_deaths() const {
  return count(CellKind::observed) > 0 ||
         std::ranges::any_of(counts, [](const Count& each) { return each.least > 0; });
}

std::vector<CellKind> Observations::marked_kinds() const {
  std::vector<CellKind> marked = kind;
  for (const Count& each : counts) {
    for (const std::size_t cell : cells_in(each.cells, grid))
      marked[cell] = each.is_exact() ? CellKind::grouped : CellKind::withheld;
  }
  return marked;
}

Observations Observations::completed(const std::vector<double>& log_rates) const {
  Observations whole{grid, kind, value, deaths, exposure, is_plain};
  for (const Count& each : counts) {
    const std::vector<std::size_t> cells = cells_in(each.cells, grid);
    const double expected = sums_over(cells, exposure, log_rates).expected;
    const double total = poisson_within(each.least, each.most, expected).mean;
    for (const std::size_t cell : cells) {
      if (exposure[cell] == 0) continue;
      const double rate = std::exp(log_rates[cell]) * total / expected;
      whole.kind[cell] = rate > 0 ? CellKind::observed : CellKind::zero_deaths;
      whole.value[cell] = std::log(rate > 0 ? rate : kDeathsForZero / exposure[cell]);
      whole.deaths[cell] = rate * exposure[cell];
    }
  }
  return whole;
}

Observations Observations::without(const Folds& folds, int fold) const {
  Observations rest = *this;
  std::erase_if(rest.counts, [&](const Count& each) {
    return folds[grid.cell(each.cells.ages.first, each.cells.years.first)] == fold;
  });
  for (std::size_t cell = 0; cell < folds.size(); ++cell) {
    if (folds[cell] != fold) continue;
    rest.kind[cell] = CellKind::missing;
    rest.value[cell] = rest.deaths[cell] = rest.exposure[cell] = kMissing;
  }
  return rest;
}

std::size_t Observations::fingerprint() const {
  std::string bytes =
      fmt::format("{} {} {} {}", grid.ages.first, grid.ages.last, grid.years.first, is_plain);
  for (const std::vector<double>* values : {&value, &deaths, &exposure})
    bytes.append(reinterpret_cast<const char*>(values->data()), values->size() * sizeof(double));
  return std::hash<std::string>()(bytes);
}

Observations Observations::at_ages(Range ages) const {
  const Grid part{ages, grid.years};
  const auto slice = [&](const auto& values) {
    const auto first = values.begin() + grid.cell(ages.first, grid.years.first);
    return std::vector(first, first + part.size());
  };
  return {part, slice(kind), slice(value), slice(deaths), slice(exposure), is_plain};
}

namespace {

// A count whose exposure is not all known cannot be used.
void take_counts(const Surface& surface, Observations& cells, SetAside& unexposed) {
  for (const Count& count : surface.death_counts) {
    const std::vector<std::size_t> block = cells_in(count.cells, cells.grid);
    if (cells.kind[block.front()] != CellKind::missing) continue;  // a rate has given it away
    double exposure = 0;
    for (const std::size_t cell : block) exposure += surface.exposure[cell];
    if (!(exposure > 0)) {
      if (count.least > 0) unexposed.add(block.front());
      continue;
    }
    cells.counts.push_back(count);
    for (const std::size_t cell : block) cells.exposure[cell] = surface.exposure[cell];
  }
}

Observations observe_cells(const Surface& surface, Weights weights, bool takes_counts,
                           std::vector<std::string>& warnings) {
  check_arrays(surface);
  require_single_years(surface);
  if (!takes_counts) require_no_wide_counts(surface);
  const std::size_t size = surface.grid.size();
  const std::vector<double> unknown(size, kMissing);
  Observations cells{surface.grid, std::vector(size, CellKind::missing), unknown, unknown, unknown};
  if (!surface.value.empty()) return observe_plain(surface, weights, std::move(cells));
  SetAside bare_zeros{"a rate of zero, or no deaths, with no exposure to go by"};
  SetAside unexposed{"deaths but no exposure"};
  SetAside unweighted{"a rate but no deaths to weight it by"};
  for (std::size_t cell = 0; cell < size; ++cell) {
    const auto [deaths, exposure, rate] =
        complete({surface.deaths[cell], surface.exposure[cell], surface.rate[cell]});
    if (exposure == 0 || !std::isfinite(rate)) {
      if (deaths > 0) unexposed.add(cell);
      if (deaths == 0 && std::isnan(exposure)) bare_zeros.add(cell);
    } else if (rate == 0 && std::isnan(exposure)) {
      bare_zeros.add(cell);
    } else if (weights == Weights::poisson && std::isnan(deaths)) {
      unweighted.add(cell);
    } else {
      cells.kind[cell] = rate > 0 ? CellKind::observed : CellKind::zero_deaths;
      cells.value[cell] = rate > 0 ? std::log(rate) : std::log(kDeathsForZero) - std::log(exposure);
      cells.deaths[cell] = deaths;
      cells.exposure[cell] = exposure;
    }
  }
  if (takes_counts) {
    take_counts(surface, cells, unexposed);
  } else if (std::string bias = withheld_warning(surface); !bias.empty()) {
    warnings.push_back(std::move(bias));
  }
  require_a_rate(surface, cells, unweighted.count > 0);
  for (const SetAside& kind : {bare_zeros, unexposed, unweighted})
    kind.warn(surface.grid, warnings);
  return cells;
}

}  // namespace

Observations observe(const Surface& surface, Weights weights, std::vector<std::string>& warnings) {
  return observe_cells(surface, weights, false, warnings);
}

Observations observe(const Surface& surface, const Settings& settings,
                     std::vector<std::string>& warnings) {
  return observe_cells(surface, settings.weights, find_method(settings.method).takes_groups(),
                       warnings);
}

}  // namespace marzipan
