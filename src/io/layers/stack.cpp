#include "io/layers/stack.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/surface.hpp"
#include "io/layers/cohorts.hpp"
#include "io/layers/counts.hpp"
#include "io/layers/life_table_rates.hpp"
#include "io/layers/partners.hpp"
#include "io/layers/rates.hpp"
#include "io/layers/regroup.hpp"
#include "marzipan/error.hpp"

namespace marzipan::io {
namespace {

std::string with_extent(const Layer& layer) {
  const auto axis = [](Range range, const std::vector<Range>& groups) {
    return fmt::format("{} to {}{}", range.first, range.last,
                       groups.empty() ? "" : fmt::format(" in {} groups", groups.size()));
  };
  return fmt::format("{} (ages {}, years {})", layer.source.string(),
                     axis(layer.grid.ages, layer.age_groups),
                     axis(layer.grid.years, layer.year_groups));
}

// Narrows the years of `surface` to those that `layer` has too. False if it has none of them.
bool share_years(Surface& surface, const Layer& layer) {
  Range& years = surface.grid.years;
  std::vector<Range>& groups = surface.year_groups;
  if (groups.empty() && layer.year_groups.empty()) {
    years = {std::max(years.first, layer.grid.years.first),
             std::min(years.last, layer.grid.years.last)};
    return years.size() > 0;
  }
  std::erase_if(groups, [&](Range group) {
    const auto found = std::ranges::lower_bound(layer.year_groups, group.first, {}, &Range::first);
    return found == layer.year_groups.end() || *found != group;
  });
  const auto breaks = [](Range a, Range b) { return a.last + 1 != b.first; };
  if (groups.empty() || std::ranges::adjacent_find(groups, breaks) != groups.end()) return false;
  years = {groups.front().first, groups.back().last};
  return true;
}

// With no values yet.
Surface common_frame(const std::vector<Layer>& layers) {
  const Layer& first = layers.front();
  Surface surface;
  surface.population = first.population;
  surface.sex = first.sex;
  surface.grid = first.grid;
  surface.age_groups = first.age_groups;
  surface.year_groups = first.year_groups;
  for (const Layer& layer : layers) {
    const bool shares_ages =
        layer.grid.ages == first.grid.ages && layer.age_groups == first.age_groups;
    if (!shares_ages || !share_years(surface, layer)) {
      throw InputError(fmt::format(
          "{} and {} do not match; give files with the same ages and with years in common",
          with_extent(first), with_extent(layer)));
    }
    surface.last_age_is_open |= layer.last_age_is_open;
  }
  for (const Layer& layer : layers) {
    std::vector<int> open_ages = outline(axes_of(layer), surface.grid).open_ages;
    if (std::ranges::count(open_ages, layer.grid.ages.last) == std::ssize(open_ages))
      open_ages.clear();
    if (&layer != &first && open_ages != surface.open_ages) {
      throw InputError(
          fmt::format("{} and {} have different open groups in some years; give the same",
                      with_extent(first), with_extent(layer)));
    }
    surface.open_ages = open_ages;
  }
  return surface;
}

void add_notes(const Layer& layer, Range used, std::vector<std::string>& notes) {
  notes.insert(notes.end(), layer.notes.begin(), layer.notes.end());
  const Range held = layer.grid.years;
  if (held != used) {
    notes.push_back(
        fmt::format("{} covers {} to {}; using {} to {}, the years that the files have in common",
                    layer.source.string(), held.first, held.last, used.first, used.last));
  }
  if (layer.unlisted > 0) {
    const std::size_t cells =
        count_steps(layer.grid.ages, layer.age_groups) * count_steps(held, layer.year_groups);
    notes.push_back(fmt::format("{} has no row for {} of the {} cells of {}; they count as missing",
                                layer.source.string(), layer.unlisted, cells, label(layer)));
  }
}

std::vector<double> take_values(Layer& layer, const Grid& grid) {
  std::vector<double> held = std::move(layer.values);
  if (layer.grid == grid) return held;
  std::vector<double> values(grid.size());
  for (int age = grid.ages.first; age <= grid.ages.last; ++age) {
    std::copy_n(&held[layer.grid.cell(age, grid.years.first)], grid.years.size(),
                &values[grid.cell(age, grid.years.first)]);
  }
  return values;
}

std::vector<double>& array_of(Surface& surface, Measure measure) {
  if (measure == Measure::deaths) return surface.deaths;
  if (measure == Measure::exposure) return surface.exposure;
  return measure == Measure::rate ? surface.rate : surface.value;
}

void complete_cell(double& deaths, double& exposure, double& rate) {
  const auto if_finite = [](double value) { return std::isfinite(value) ? value : kMissing; };
  if (std::isnan(deaths)) {
    deaths = if_finite(rate * exposure);
  } else if (std::isnan(rate)) {
    rate = if_finite(deaths / exposure);
  } else if (std::isnan(exposure)) {
    exposure = if_finite(deaths / rate);
  }
}

void complete(Surface& surface) {
  const std::size_t cells = surface.grid.size();
  for (const Measure measure : kMeasures) array_of(surface, measure).resize(cells, kMissing);
  for (std::size_t cell = 0; cell < cells; ++cell) {
    complete_cell(surface.deaths[cell], surface.exposure[cell], surface.rate[cell]);
  }
}

void check_regrouped(const std::vector<Layer>& layers, bool by_cohort) {
  const auto has = [&](Measure measure) {
    return std::ranges::count(layers, measure, &Layer::measure) > 0;
  };
  for (const Layer& layer : layers) {
    if (by_cohort && !layer.counts.empty())
      throw InputError(with_extent(layer) + " is by cohort, so give its withheld counts as NA");
    if (!layer.is_regrouped || layer.measure < Measure::rate ||
        (has(Measure::deaths) && has(Measure::exposure)))
      continue;
    throw InputError(
        fmt::format("{}: the groups of ages change between years, and only deaths and exposures "
                    "can be added up across them; give those two, or the same groups throughout",
                    layer.source.string()));
  }
}

Surface join(std::vector<Layer> layers, const ReadOptions& options,
             std::vector<std::string>& notes) {
  const bool by_cohort = run_by_cohort(layers, options);
  for (Layer& layer : layers) {
    if (layer.measure == Measure::rate) rescale_rates(layer, options);
    if (layer.measure == Measure::rate && layer.held != Measure::rate) convert_to_rates(layer);
    if (layer.measure == Measure::exposure && layer.held != Measure::exposure)
      average_populations(layer);
    if (layer.measure == Measure::deaths && options.age_at_year_end) split_cohort_deaths(layer);
  }
  check_regrouped(layers, by_cohort);
  share_ages(layers);
  share_year_groups(layers);
  Surface surface = common_frame(layers);
  for (Layer& layer : layers) {
    add_notes(layer, surface.grid.years, notes);
    array_of(surface, layer.measure) = take_values(layer, surface.grid);
    if (layer.measure == Measure::deaths)
      surface.death_counts = counts_within(layer.counts, surface);
    if (layer.measure == Measure::exposure)
      surface.exposure_counts = counts_within(layer.counts, surface);
  }
  if (by_cohort) {
    if (!surface.open_ages.empty())
      throw InputError(with_extent(layers.front()) +
                       " is by cohort, so give it one open group for all");
    place_by_period(surface);
    notes.push_back(fmt::format("{} holds cohort data; each cell is placed at year of birth + age",
                                layers.front().source.string()));
  }
  check_rates(surface, layers, options, notes);
  complete(surface);
  return surface;
}

void check_flags_apply(const std::vector<Layer>& layers, const ReadOptions& options) {
  const double per = options.rates_per.value_or(1);
  if (!(per > 0) || std::isinf(per)) {
    throw InputError(fmt::format("[[rates_per]] is {}; give a number above 0, such as 1000", per));
  }
  if (options.age_at_year_end && std::ranges::count(layers, Measure::deaths, &Layer::measure) == 0)
    throw InputError(
        "[[age_at_year_end]] is for deaths in a table, and there are none; leave it out");
  const bool has_rates = std::ranges::count(layers, Measure::rate, &Layer::measure) > 0;
  if (has_rates || layers.empty() || (per == 1 && !options.log_rates)) return;
  throw InputError(fmt::format("no rates are read from {}; leave out {}",
                               layers.front().source.string(),
                               options.log_rates ? "[[log_rates]]" : "[[rates_per]]"));
}

}  // namespace

std::vector<Surface> stack(std::vector<Layer> layers, const ReadOptions& options,
                           std::vector<std::string>& notes) {
  check_flags_apply(layers, options);
  std::vector<Surface> surfaces;
  for (std::vector<Layer>& set : find_partners(std::move(layers), options, notes)) {
    surfaces.push_back(join(std::move(set), options, notes));
  }
  return surfaces;
}

}  // namespace marzipan::io
