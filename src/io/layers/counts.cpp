#include "io/layers/counts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <span>

#include "core/surface.hpp"
#include "io/layers/regroup.hpp"

namespace marzipan::io {
namespace {

[[noreturn]] void refuse(const Layer& layer, std::string_view problem) {
  throw InputError(fmt::format("{}: {}", layer.source.string(), problem));
}

// A last single age this high is the end of life, whether or not it is marked as open.
bool reaches_end(const Layer& layer) {
  constexpr int kAlmostNone = 105;
  return layer.last_age_is_open || layer.grid.ages.last >= kAlmostNone;
}

// Sums a layer into the target's ages, with its open ages by the layer's own years. Nothing, unless
// each of those is made of whole ones of the layer's.
std::optional<Layer> summed_into(const Surface& target, const Layer& layer) {
  const Surface own = axes_of(layer);
  const std::vector<Range> fine = age_spans(own);
  const std::vector<Range> coarse = age_spans(target);
  const auto starts = [](const std::vector<Range>& spans, int age) {
    return std::ranges::binary_search(spans, age, {}, &Range::first);
  };
  const bool ends_alike = target.last_age_is_open
                              ? reaches_end(layer)
                              : !layer.last_age_is_open && fine.back().last == coarse.back().last;
  if (!ends_alike || fine.front().first != coarse.front().first ||
      !std::ranges::all_of(coarse, [&](Range span) { return starts(fine, span.first); }) ||
      !std::ranges::all_of(target.open_ages, [&](int age) { return starts(coarse, age); }))
    return std::nullopt;

  Layer sum = layer;
  keep_as_counts(sum);
  sum.grid.ages = target.grid.ages;
  sum.age_groups = target.age_groups;
  sum.last_age_is_open = target.last_age_is_open;
  sum.open_ages = target.open_ages;
  sum.values.assign(sum.grid.size(), kMissing);
  const Surface axes = axes_of(sum);
  for (const Range years : year_spans(own)) {
    const int year = years.first;
    std::vector<std::optional<double>> totals(coarse.size());
    for (const Range span : fine) {
      if (span != fine.back() && span.first >= last_age_in(own, year)) continue;
      const auto home = span.first >= last_age_in(axes, year)
                            ? coarse.end()
                            : std::ranges::upper_bound(coarse, span.first, {}, &Range::first);
      std::optional<double>& total = totals[home - 1 - coarse.begin()];
      total = total.value_or(0) + layer.values[layer.grid.cell(span.first, year)];
    }
    for (std::size_t k = 0; k < coarse.size(); ++k)
      sum.values[sum.grid.cell(coarse[k].first, year)] = totals[k].value_or(kMissing);
  }
  return sum;
}

// The counts of neighbouring years or ages are about to be mixed, so they need the same ages.
void keep_one_open_age(Layer& layer) {
  if (layer.open_ages.empty()) return;
  Surface surface = axes_of(layer);
  surface.deaths = surface.exposure = surface.rate = layer.values;
  surface = with_one_open_age(surface);
  layer.grid = surface.grid;
  layer.age_groups = surface.age_groups;
  layer.values = surface.deaths;
  layer.open_ages.clear();
  layer.notes.push_back(fmt::format("{}: the open group changes between years, so all take {}+",
                                    layer.source.string(), layer.grid.ages.last));
}

bool can_follow(const Layer& first, const Layer& next) {
  const bool are_single = first.year_groups.empty() && next.year_groups.empty();
  const int gap = next.grid.years.first - first.grid.years.last - 1;
  return first.held == next.held && first.timing == next.timing && first.grid.years.first > 0 &&
         first.grid.ages == next.grid.ages && first.age_groups == next.age_groups &&
         first.last_age_is_open == next.last_age_is_open &&
         first.expectancies.empty() == next.expectancies.empty() && gap >= 0 &&
         gap <= (are_single ? kLongestGap : 0);
}

// They are in the order of their years.
Layer joined(std::span<const Layer> layers) {
  Layer all = layers.front();
  all.grid.years.last = layers.back().grid.years.last;
  if (all.grid.size() > kMostCells)
    refuse(all, "with the later years, its grid is past the limit; give fewer");
  const auto any = [&](auto member) {
    return std::ranges::any_of(layers,
                               [&](const Layer& layer) { return !(layer.*member).empty(); });
  };
  all.notes.clear();
  all.counts.clear();
  all.year_groups.clear();
  all.unlisted = count_steps(all.grid.ages, all.age_groups) * all.grid.years.size();
  all.values.assign(all.grid.size(), kMissing);
  all.expectancies.assign(any(&Layer::expectancies) ? all.grid.size() : 0, kMissing);
  all.open_ages.assign(any(&Layer::open_ages) ? all.grid.years.size() : 0, all.grid.ages.last);
  for (const Layer& layer : layers) {
    for (std::size_t from = 0; from < layer.grid.size(); ++from) {
      const std::size_t to = all.grid.cell(layer.grid.age(from), layer.grid.year(from));
      all.values[to] = layer.values[from];
      if (!all.expectancies.empty()) all.expectancies[to] = layer.expectancies[from];
    }
    for (std::size_t k = 0; k < layer.open_ages.size(); ++k)
      all.open_ages[layer.grid.years.first - all.grid.years.first + k] = layer.open_ages[k];
    for (const Range years : year_spans(axes_of(layer))) {
      if (any(&Layer::year_groups)) all.year_groups.push_back(years);
    }
    all.unlisted -=
        count_steps(all.grid.ages, all.age_groups) * layer.grid.years.size() - layer.unlisted;
    all.notes.insert(all.notes.end(), layer.notes.begin(), layer.notes.end());
    all.counts.insert(all.counts.end(), layer.counts.begin(), layer.counts.end());
    all.is_regrouped |= layer.is_regrouped;
  }
  return all;
}

}  // namespace

void average_populations(Layer& layer) {
  const bool opens_year = layer.held == Measure::population_jan1;
  if (layer.grid.years.size() < 2 || !layer.year_groups.empty()) {
    refuse(layer,
           "an exposure needs the populations at both ends of its year; give two single years or "
           "more, or [[holds]] exposure to take the counts as they are");
  }
  keep_one_open_age(layer);
  layer.counts.clear();
  const Grid counted = layer.grid;
  const int shift = opens_year ? 0 : 1;
  layer.grid.years = {counted.years.first + shift, counted.years.last - 1 + shift};
  std::vector<double> means(layer.grid.size());
  for (std::size_t cell = 0; cell < means.size(); ++cell) {
    const std::size_t opening = counted.cell(layer.grid.age(cell), layer.grid.year(cell) - shift);
    means[cell] = std::midpoint(layer.values[opening], layer.values[opening + 1]);
  }
  layer.values = std::move(means);
  layer.notes.push_back(
      fmt::format("{} holds populations on {}; each year's exposure is the mean of those that open "
                  "and close it",
                  layer.source.string(), opens_year ? "1 January" : "31 December"));
}

// Of those who would have been x at the year's end, about half died at x - 1; but two thirds where
// x is 1, and none where it is 0. The open group gives up half of its first age, whose deaths are
// guessed from the two ages before.
void split_cohort_deaths(Layer& layer) {
  keep_one_open_age(layer);
  const Grid& grid = layer.grid;
  if (!layer.age_groups.empty() || grid.ages.size() < 3)
    refuse(layer, "[[age_at_year_end]] needs deaths by single ages, and three or more; give those");
  if (!layer.counts.empty())
    refuse(layer, "[[age_at_year_end]] cannot share out withheld deaths; give them as NA");
  const int last = grid.ages.last;
  const std::vector<double> given = layer.values;
  for (int year = grid.years.first; year <= grid.years.last; ++year) {
    const auto deaths = [&](int age) { return given[grid.cell(age, year)]; };
    const auto younger = [&](int age) {  // those who died a year younger
      if (age > last) return reaches_end(layer) ? 0 : kMissing;
      if (age < last || !layer.last_age_is_open)
        return deaths(age) * (age == 0 ? 0 : age == 1 ? 2.0 / 3 : 0.5);
      const double trend = std::clamp((deaths(age - 1) + 1) / (deaths(age - 2) + 1), 0.5, 1.1);
      return std::isnan(trend) ? trend : std::min(deaths(age - 1) * trend, deaths(age)) / 2;
    };
    for (int age = grid.ages.first; age <= last; ++age)
      layer.values[grid.cell(age, year)] = deaths(age) - younger(age) + younger(age + 1);
  }
  layer.notes.push_back(fmt::format(
      "{}: the deaths of each age at the year's end are shared between that age and the one before",
      layer.source.string()));
}

void share_ages(std::vector<Layer>& layers) {
  const auto steps = [](const Layer& layer) {
    return count_steps(layer.grid.ages, layer.age_groups);
  };
  const Surface coarsest = axes_of(*std::ranges::min_element(layers, {}, steps));
  std::vector<Surface> axes(layers.size());
  std::ranges::transform(layers, axes.begin(), axes_of);
  const int last = age_spans(coarsest).back().first;
  for (Layer& layer : layers) {
    Surface target = coarsest;
    target.grid.years = layer.grid.years;
    target.open_ages.assign(layer.grid.years.size(), last);
    for (const Surface& each : axes) {
      for (std::size_t k = 0; k < each.open_ages.size(); ++k) {
        const int year = each.grid.years.first + static_cast<int>(k);
        if (!target.grid.years.contains(year)) continue;
        int& age = target.open_ages[year - target.grid.years.first];
        age = std::min(age, each.open_ages[k]);
      }
    }
    if (std::ranges::min(target.open_ages) == last) target.open_ages.clear();
    const bool is_count = layer.measure == Measure::deaths || layer.measure == Measure::exposure;
    if (!is_count || (layer.grid.ages == target.grid.ages &&
                      layer.age_groups == target.age_groups && layer.open_ages == target.open_ages))
      continue;
    if (std::optional<Layer> sum = summed_into(target, layer)) {
      layer = std::move(*sum);
      layer.unlisted = 0;
      layer.notes.push_back(
          fmt::format("{}: its ages are summed into those of the other input, which ends in {}{}; "
                      "adaptive uses them as they are given",
                      layer.source.string(), last, target.last_age_is_open ? "+" : ""));
    }
  }
}

void join_years(std::vector<Layer>& layers) {
  std::ranges::stable_sort(
      layers, {}, [](const Layer& layer) { return std::pair(layer.held, layer.grid.years.first); });
  std::vector<Layer> kept;
  for (auto first = layers.begin(); first != layers.end();) {
    auto end = std::adjacent_find(first, layers.end(), std::not_fn(can_follow));
    if (end != layers.end()) ++end;
    kept.push_back(end - first == 1 ? std::move(*first) : joined({first, end}));
    first = end;
  }
  layers = std::move(kept);
}

}  // namespace marzipan::io
