#include "io/layer.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace marzipan::io {

std::string_view to_string(Measure measure) {
  return std::array{"deaths", "exposure", "rate"}.at(static_cast<std::size_t>(measure));
}

void LayerBuilder::add(std::size_t line, int year, Age age, double value) {
  static_assert(kOldestAge <= UINT8_MAX && kLastYear <= INT16_MAX);
  entries_.push_back({.value = value,
                      .line = static_cast<std::uint32_t>(line),
                      .year = static_cast<std::int16_t>(year),
                      .age = static_cast<std::uint8_t>(age.lower),
                      .is_open = age.is_open});
}

Layer LayerBuilder::build(const TextFile& file, const std::string& population) const {
  const Grid cells = grid();
  check_single_ages(file, cells.ages);
  Layer layer{.population = population,
              .sex = sex_,
              .measure = measure_,
              .source = file.path,
              .grid = cells,
              .values = std::vector(cells.size(), kMissing)};
  std::vector<bool> listed(cells.size());
  for (const Entry& entry : entries_) {
    const std::size_t cell = cells.cell(entry.age, entry.year);
    if (listed[cell]) reject_repeat(file, entry);
    if (entry.is_open && entry.age != cells.ages.last) {
      file.fail(entry.line, fmt::format("age {}+ is an open group, but other rows reach age {}; "
                                        "use one open group in all years",
                                        entry.age, cells.ages.last));
    }
    listed[cell] = true;
    layer.values[cell] = entry.value;
    layer.last_age_is_open |= entry.is_open;
  }
  layer.unlisted = cells.size() - entries_.size();
  return layer;
}

Grid LayerBuilder::grid() const {
  Grid grid{.ages = {kOldestAge, 0}, .years = {kLastYear, 0}};
  const auto widen = [](Range& range, int value) {
    range = {std::min(range.first, value), std::max(range.last, value)};
  };
  for (const Entry& entry : entries_) {
    widen(grid.ages, entry.age);
    widen(grid.years, entry.year);
  }
  return grid;
}

// Groups are often labelled by their lower bounds alone: 0, 1, 5, 10 and so on.
void LayerBuilder::check_single_ages(const TextFile& file, Range ages) const {
  constexpr int kGroupWidth = 5;
  const auto starts_group = [](const Entry& e) { return e.age == 1 || e.age % kGroupWidth == 0; };
  if (ages.size() > kGroupWidth && std::ranges::all_of(entries_, starts_group)) {
    file.fail(
        fmt::format("ages {} to {} go in steps of five or more, as age groups do; give "
                    "single ages",
                    ages.first, ages.last));
  }
}

void LayerBuilder::reject_repeat(const TextFile& file, const Entry& repeat) const {
  const auto first = std::ranges::find_if(
      entries_, [&](const Entry& e) { return e.age == repeat.age && e.year == repeat.year; });
  file.fail(repeat.line, fmt::format("age {} in {} is already on line {}; keep one row for each "
                                     "population, sex, year and age",
                                     repeat.age, repeat.year, first->line));
}

}  // namespace marzipan::io
