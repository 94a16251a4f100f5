#include "io/layers/layer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/surface.hpp"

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

}  // namespace

std::string label(const Layer& layer) {
  Surface surface;
  surface.population = layer.population;
  surface.sex = layer.sex;
  return marzipan::label(surface);
}

void LayerBuilder::add(std::size_t line, Range years, Age age, double value) {
  static_assert(kOldestAge < INT16_MAX);
  entries_.push_back({.value = value,
                      .years = years,
                      .line = static_cast<std::uint32_t>(line),
                      .age = static_cast<std::int16_t>(age.lower),
                      .age_width = static_cast<std::int16_t>(age.is_open ? 0 : age.width)});
}

Layer LayerBuilder::build(const TextFile& file, const std::string& population) const {
  Layer layer{.population = population,
              .sex = sex_,
              .measure = measure_,
              .source = file.path,
              .grid = {},
              .values = {}};
  lay_out_axes(file, layer);
  fill(file, layer);
  return layer;
}

void LayerBuilder::lay_out_axes(const TextFile& file, Layer& layer) const {
  AxisLayout ages(file, "age");
  AxisLayout years(file, "year");
  for (const Entry& entry : entries_) {
    ages.add(entry.ages(), entry.line);
    years.add(entry.years, entry.line);
    layer.last_age_is_open |= entry.age_width == 0;
  }
  ages.check();
  years.check();
  if (ages.looks_like_lower_bounds()) widen_to_groups(ages, layer);
  check_size(file, ages, years, entries_.size());
  layer.grid = {ages.range(), years.range()};
  layer.age_groups = ages.groups();
  layer.year_groups = years.groups();
}

void LayerBuilder::fill(const TextFile& file, Layer& layer) const {
  const Grid& grid = layer.grid;
  layer.values.assign(grid.size(), kMissing);
  std::vector<bool> listed(grid.size());
  for (const Entry& entry : entries_) {
    const std::size_t cell = grid.cell(entry.age, entry.years.first);
    if (listed[cell]) reject_repeat(file, entry);
    if (entry.age_width == 0 && entry.age != grid.ages.last) {
      file.fail(entry.line, fmt::format("age {}+ is an open group, but other rows reach age {}; "
                                        "use one open group in all years",
                                        entry.age, grid.ages.last));
    }
    listed[cell] = true;
    layer.values[cell] = entry.value;
  }
  layer.unlisted =
      count_steps(grid.ages, layer.age_groups) * count_steps(grid.years, layer.year_groups) -
      entries_.size();
}

void LayerBuilder::reject_repeat(const TextFile& file, const Entry& repeat) const {
  const auto first = std::ranges::find_if(
      entries_, [&](const Entry& e) { return e.age == repeat.age && e.years == repeat.years; });
  file.fail(repeat.line, fmt::format("age {} in {} is already on line {}; keep one row for each "
                                     "population, sex, year and age",
                                     spell(repeat.ages()), spell(repeat.years), first->line));
}

}  // namespace marzipan::io
