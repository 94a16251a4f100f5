#include "smooth/observations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/surface.hpp"
#include "marzipan/error.hpp"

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
    throw InputError(
        fmt::format("{} has groups of {}, such as {}-{}, and a surface needs single ages and "
                    "single years; give 1x1 data",
                    label(surface), axis, wide->first, wide->last));
  }
}

void require_a_rate(const Surface& surface, const Observations& cells, bool lacks_deaths) {
  if (cells.count(CellKind::observed) > 0) return;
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

Observations Observations::without(const Folds& folds, int fold) const {
  Observations rest = *this;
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

Observations observe(const Surface& surface, Weights weights, std::vector<std::string>& warnings) {
  check_arrays(surface);
  require_single_years(surface);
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
  require_a_rate(surface, cells, unweighted.count > 0);
  for (const SetAside& kind : {bare_zeros, unexposed, unweighted})
    kind.warn(surface.grid, warnings);
  return cells;
}

}  // namespace marzipan
