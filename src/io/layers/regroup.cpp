#include "io/layers/regroup.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "core/counts.hpp"
#include "core/surface.hpp"

namespace marzipan::io {
namespace {

constexpr int kUsualWidth = 5;

bool is_count(const Layer& layer) {
  return layer.measure == Measure::deaths || layer.measure == Measure::exposure;
}

std::vector<std::span<Entry>> by_year(std::vector<Entry>& entries) {
  std::vector<std::span<Entry>> years;
  for (auto first = entries.begin(); first != entries.end();) {
    const auto end = std::find_if(first, entries.end(),
                                  [&](const Entry& entry) { return entry.years != first->years; });
    years.emplace_back(first, end);
    first = end;
  }
  return years;
}

bool goes_in_steps(std::span<const Entry> year) {
  constexpr int kFewest = 6;
  for (std::size_t k = 1; k < year.size(); ++k) {
    const int next = (year[k - 1].age / kUsualWidth + 1) * kUsualWidth;
    if (year[k - 1].age_width != 1 || (year[k].age >= kUsualWidth && year[k].age != next))
      return false;
  }
  return std::ssize(year) >= kFewest && year.back().age >= kFewest * kUsualWidth;
}

// The ages at which a group starts and no other goes on. An open group ends them.
std::set<int> common_starts(std::span<const Entry> entries, bool& are_crossed) {
  std::set<std::pair<int, int>> labels;
  for (const Entry& entry : entries) labels.emplace(entry.ages().first, entry.ages().last);
  std::set<int> starts;
  int next = -1;
  for (const auto& [first, last] : labels) {
    are_crossed |= first < next;
    if (first >= next) starts.insert(first);
    next = std::max(next, last + 1);
  }
  starts.insert(next);
  return starts;
}

bool overlaps_itself(std::span<const Entry> year) {
  return std::ranges::adjacent_find(year, [](const Entry& a, const Entry& b) {
           return a.is_open() || a.ages().last >= b.age;
         }) != year.end();
}

}  // namespace

bool may_go_in_steps(std::span<const Entry> entries) {
  std::array<std::size_t, kUsualWidth> by_remainder{};
  for (const Entry& entry : entries) {
    if (entry.age >= kUsualWidth) ++by_remainder.at(entry.age % kUsualWidth);
  }
  return by_remainder[1] > 0 && by_remainder[0] > by_remainder[1] + by_remainder[1] / 16 + 4;
}

void widen_stepped_years(std::vector<Entry>& entries, Layer& layer) {
  constexpr int kYoungestOpenAge = 80;
  std::optional<int> first_year;
  for (const std::span<Entry> year : by_year(entries)) {
    if (!goes_in_steps(year)) continue;
    first_year = first_year.value_or(year.front().years.first);
    for (std::size_t k = 0; k + 1 < year.size(); ++k)
      year[k].age_width = static_cast<std::int16_t>(year[k + 1].age - year[k].age);
    if (year.back().age_width == 1)
      year.back().age_width = year.back().age >= kYoungestOpenAge ? 0 : kUsualWidth;
  }
  if (!first_year) return;
  layer.notes.push_back(fmt::format(
      "the ages of {} go in steps in some years, such as {}, so there they are read as the lower "
      "bounds of groups",
      layer.source.string(), *first_year));
}

// Labels that overlap within a year are left for the grid to refuse, as are rates that fill no
// group.
void share_groups(std::vector<Entry>& entries, Layer& layer) {
  bool are_crossed = false;
  const std::set<int> starts = common_starts(entries, are_crossed);
  const std::vector<std::span<Entry>> years = by_year(entries);
  if (!are_crossed || std::ranges::any_of(years, overlaps_itself)) return;
  std::vector<Entry> sums;
  std::vector<int> filled;  // ages of each
  for (const Entry& entry : entries) {
    const auto after = starts.upper_bound(entry.age);
    const int start = *std::prev(after);
    const bool is_shared =
        entry.is_open() || (entry.age == start && entry.ages().last + 1 == *after);
    if (is_count(layer) && !is_shared && !std::isnan(entry.value))
      layer.counts.push_back(entry.count());
    if (is_shared || entry.age == start || sums.empty() || sums.back().age != start ||
        sums.back().years != entry.years) {
      Entry& sum = sums.emplace_back(entry);
      filled.push_back(entry.age_width);
      if (is_shared) continue;
      sum.age = static_cast<std::int16_t>(start);
      sum.age_width = static_cast<std::int16_t>(*after - start);
      sum.value = 0;
      sum.slack = filled.back() = 0;
    }
    sums.back().value += is_count(layer) && entry.slack == 0 ? entry.value : kMissing;
    filled.back() += entry.age_width;
  }
  for (std::size_t k = 0; k < sums.size(); ++k) {
    if (filled[k] == sums[k].age_width) continue;
    if (!is_count(layer)) return;
    sums[k].value = kMissing;
  }
  entries = std::move(sums);
  layer.is_regrouped = true;
  layer.notes.push_back(fmt::format(
      "{}: the groups of ages change between years, so they are summed into those that all share; "
      "adaptive uses them as they are given",
      layer.source.string()));
}

void add_withheld(std::span<const Entry> entries, Layer& layer) {
  const Surface axes = axes_of(layer);
  const std::vector<Range> ages = age_spans(axes);
  for (const Entry& entry : entries) {
    if (entry.slack == 0 || entry.value + entry.slack > kMostWithheld) continue;
    Count& count = layer.counts.emplace_back(entry.count());
    count.cells.ages = *std::ranges::lower_bound(ages, entry.age, {}, &Range::first);
    count.is_open = layer.last_age_is_open && count.cells.ages == ages.back();
    if (count.is_open)
      count.cells.ages.first = count.cells.ages.last = last_age_in(axes, entry.years.first);
  }
}

void keep_as_counts(Layer& layer) {
  layer.counts = all_counts(axes_of(layer), layer.values, layer.counts);
}

void share_year_groups(std::vector<Layer>& layers) {
  const auto grouped =
      std::ranges::find_if(layers, [](const Layer& layer) { return !layer.year_groups.empty(); });
  if (grouped == layers.end()) return;
  for (Layer& layer : layers) {
    if (!is_count(layer) || !layer.year_groups.empty() || !layer.open_ages.empty()) continue;
    const Grid given = layer.grid;
    std::vector<Range> groups = grouped->year_groups;
    std::erase_if(groups, [&](Range group) {
      return !given.years.contains(group.first) || !given.years.contains(group.last);
    });
    if (groups.empty()) continue;
    keep_as_counts(layer);
    layer.grid.years = {groups.front().first, groups.back().last};
    std::vector<double> sums(layer.grid.size(), kMissing);
    for (const Range ages : age_spans(axes_of(layer))) {
      for (const Range years : groups) {
        double& sum = sums[layer.grid.cell(ages.first, years.first)] = 0;
        for (int year = years.first; year <= years.last; ++year)
          sum += layer.values[given.cell(ages.first, year)];
      }
    }
    layer.values = std::move(sums);
    layer.year_groups = groups;
    layer.unlisted = 0;
    layer.notes.push_back(fmt::format(
        "{}: its years {} to {} are summed into the groups of the other input; adaptive uses them "
        "as they are given",
        layer.source.string(), layer.grid.years.first, layer.grid.years.last));
  }
}

}  // namespace marzipan::io
