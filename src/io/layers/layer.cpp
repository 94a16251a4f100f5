#include "io/layers/layer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>
#include <tuple>

#include "core/surface.hpp"
#include "io/layers/labels.hpp"
#include "io/layers/regroup.hpp"

namespace marzipan::io {
namespace {

void check_size(const TextFile& file, const AxisLayout& ages, const AxisLayout& years,
                std::size_t values) {
  const std::size_t cells = Grid{ages.range(), years.range()}.size();
  const std::size_t allowed =
      values * kMostCellsPerValue + kSpareCellBytes / (file.text.size() + 1);
  if (cells <= std::min(allowed, kMostCells)) return;
  const std::string problem =
      cells > kMostCells
          ? fmt::format("the limit is {}; split the file by ages or years", kMostCells)
          : fmt::format("only {} are given; correct any stray age or year, or give the rest as NA",
                        values);
  file.fail(std::max(ages.line_of_ends(), years.line_of_ends()),
            fmt::format("ages {} to {} and years {} to {} make a grid of {} cells, but {}",
                        ages.range().first, ages.range().last, years.range().first,
                        years.range().last, cells, problem));
}

// Nothing gives the end of the last group. Tables that reach old age close with an open one.
void widen_to_groups(AxisLayout& ages, Layer& layer) {
  constexpr int kYoungestOpenAge = 80;
  const int last = ages.range().last;
  layer.last_age_is_open |= last >= kYoungestOpenAge;
  ages.widen_to_groups(layer.last_age_is_open);
  layer.notes.push_back(fmt::format(
      "the ages of {} go in steps, so they are read as the lower bounds of groups, the last being "
      "{}{}",
      layer.source.string(), last,
      layer.last_age_is_open ? "+" : fmt::format("-{}", ages.range().last)));
}

[[noreturn]] void reject_repeat(const TextFile& file, const Entry& first, const Entry& repeat) {
  try {
    file.fail(repeat.line,
              fmt::format("age {}{} is already on line {}; keep one row for each population, sex, "
                          "year and age",
                          spell(repeat.ages()),
                          repeat.years.last == 0 ? "" : " in " + spell(repeat.years), first.line));
  } catch (const InputError& plain) {
    throw RepeatedCell(plain, first.line, repeat.line);
  }
}

auto labels_of(const Entry& entry) {
  return std::tuple(entry.years.first, entry.years.last, entry.age, entry.age_width);
}

void sort_and_check(const TextFile& file, std::vector<Entry>& entries) {
  std::ranges::stable_sort(entries, {}, labels_of);
  const auto twice = std::ranges::adjacent_find(entries, {}, labels_of);
  if (twice != entries.end()) reject_repeat(file, *twice, *(twice + 1));
}

void lay_out_axes(const TextFile& file, std::span<const Entry> entries, Layer& layer) {
  AxisLayout ages(file, "age");
  AxisLayout years(file, "year");
  for (const Entry& entry : entries) {
    ages.add(entry.ages(), entry.line);
    years.add(entry.years, entry.line);
    layer.last_age_is_open |= entry.is_open();
  }
  ages.check();
  years.check();
  if (ages.looks_like_lower_bounds()) widen_to_groups(ages, layer);
  check_size(file, ages, years, entries.size());
  layer.grid = {ages.range(), years.range()};
  layer.age_groups = ages.groups();
  layer.year_groups = years.groups();
}

void fill(const TextFile& file, std::span<const Entry> entries, Layer& layer) {
  const Grid& grid = layer.grid;
  layer.values.assign(grid.size(), kMissing);
  std::vector<bool> listed(grid.size());
  for (const Entry& entry : entries) {
    const std::size_t cell = grid.cell(entry.age, entry.years.first);
    if (listed[cell]) {
      reject_repeat(file,
                    *std::ranges::find_if(entries,
                                          [&](const Entry& each) {
                                            return each.age == entry.age &&
                                                   each.years == entry.years;
                                          }),
                    entry);
    }
    if (entry.is_open() && entry.age != grid.ages.last) {
      file.fail(entry.line, fmt::format("age {}+ is an open group, but other rows reach age {}; "
                                        "correct it, or remove it if it is a subtotal",
                                        entry.age, grid.ages.last));
    }
    listed[cell] = true;
    layer.values[cell] = entry.slack > 0 ? kMissing : entry.value;
  }
  layer.unlisted =
      count_steps(grid.ages, layer.age_groups) * count_steps(grid.years, layer.year_groups) -
      entries.size();
}

void set_open_ages(const std::map<int, int>& younger, Layer& layer) {
  if (younger.empty()) return;
  const std::vector<Range> ages = age_spans(axes_of(layer));
  layer.open_ages.assign(layer.grid.years.size(), layer.grid.ages.last);
  for (const auto& [year, age] : younger) {
    layer.open_ages[year - layer.grid.years.first] = age;
    const std::size_t covered =
        ages.end() - 1 - std::ranges::lower_bound(ages, age, {}, &Range::first);
    layer.unlisted -= std::min(covered, layer.unlisted);
  }
}

}  // namespace

Measure measure_from(Measure held) {
  if (held == Measure::qx || held == Measure::lx) return Measure::rate;
  return held > Measure::value ? Measure::exposure : held;
}

Surface axes_of(const Layer& layer) {
  return {
      layer.population, layer.sex,         layer.grid,     layer.last_age_is_open, {}, {}, {}, {},
      layer.age_groups, layer.year_groups, layer.open_ages};
}

std::string label(const Layer& layer) { return marzipan::label(axes_of(layer)); }

void LayerBuilder::add(std::size_t line, Range years, Age age, double value, int slack) {
  static_assert(kOldestAge < INT16_MAX);
  entries_.push_back({.value = value,
                      .years = years,
                      .line = static_cast<std::uint32_t>(line),
                      .age = static_cast<std::int16_t>(age.lower),
                      .age_width = static_cast<std::int16_t>(age.is_open ? 0 : age.width),
                      .slack = slack});
}

void LayerBuilder::add(const TextFile& file, LayerBuilder other, bool sums) {
  sort_and_check(file, entries_);
  sort_and_check(file, other.entries_);
  const auto own = std::ssize(entries_);
  for (const Entry& entry : other.entries_) {
    const auto end = entries_.begin() + own;
    const auto same =
        std::ranges::lower_bound(entries_.begin(), end, labels_of(entry), {}, labels_of);
    if (same != end && labels_of(*same) == labels_of(entry)) {
      same->value += sums ? entry.value : 0;
      same->slack += sums ? entry.slack : 0;
    } else {
      entries_.push_back(entry);
    }
  }
}

bool LayerBuilder::has_same_cells(const LayerBuilder& other) const {
  const auto known = [](const std::vector<Entry>& entries) {
    std::map<decltype(labels_of(Entry())), double> cells;
    for (const Entry& entry : entries) {
      if (entry.value > 0) cells[labels_of(entry)] = entry.value;
    }
    return cells;
  };
  const auto own = known(entries_);
  std::size_t shared = 0;
  for (const auto& [labels, value] : known(other.entries_)) {
    const auto same = own.find(labels);
    if (same != own.end() && same->second != value) return false;
    shared += same != own.end() ? 1 : 0;
  }
  return shared > 0;
}

Layer LayerBuilder::build(const TextFile& file, const std::string& population) const {
  Layer layer{.population = population,
              .sex = sex_,
              .measure = measure_from(held_),
              .source = file.path,
              .grid = {},
              .values = {},
              .held = held_};
  std::vector<Entry> settled;
  std::map<int, int> younger_open_ages;
  const bool has_steps = may_go_in_steps(entries_);
  if (has_steps || !has_plain_labels(entries_)) {
    settled = entries_;
    sort_and_check(file, settled);
    if (has_steps) widen_stepped_years(settled, layer);
    younger_open_ages = settle_labels(file, layer.measure, settled, layer.notes);
    share_groups(settled, layer);
    std::ranges::stable_sort(settled, {}, &Entry::line);
  }
  const std::vector<Entry>& entries = settled.empty() ? entries_ : settled;
  lay_out_axes(file, entries, layer);
  fill(file, entries, layer);
  set_open_ages(younger_open_ages, layer);
  add_withheld(entries, layer);
  return layer;
}

}  // namespace marzipan::io
