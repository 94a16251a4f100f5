#include "core/surface.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "marzipan/error.hpp"

namespace marzipan {
namespace {

// In the order of Measure.
constexpr std::array kArrays{&Surface::deaths, &Surface::exposure, &Surface::rate, &Surface::value};

void check_range(const Surface& surface, std::string_view axis, Range wanted, Range held,
                 bool last_is_open) {
  if (wanted.first > wanted.last) {
    throw InputError(fmt::format("{} {}:{} run backwards; give the lower one first", axis,
                                 wanted.first, wanted.last));
  }
  if (!held.contains(wanted.first) || !held.contains(wanted.last)) {
    throw InputError(fmt::format(
        "{0} {1}:{2} reach outside the data: {3} holds {0} {4} to {5}{6}; choose a range within "
        "{4}:{5}",
        axis, wanted.first, wanted.last, label(surface), held.first, held.last,
        last_is_open ? "+" : ""));
  }
}

std::vector<Range> groups_within(const Surface& surface, std::string_view axis, Range wanted,
                                 const std::vector<Range>& groups) {
  std::vector<Range> kept;
  for (const Range group : groups) {
    if (group.last < wanted.first || group.first > wanted.last) continue;
    if (group.first < wanted.first || group.last > wanted.last) {
      throw InputError(
          fmt::format("{} {}:{} cut through the group {}-{} of {}; choose whole groups", axis,
                      wanted.first, wanted.last, group.first, group.last, label(surface)));
    }
    kept.push_back(group);
  }
  return kept;
}

std::vector<Range> spans(Range axis, std::vector<Range> groups) {
  if (!groups.empty()) return groups;
  for (int value = axis.first; value <= axis.last; ++value) groups.push_back({value, value});
  return groups;
}

void check_axis(const Surface& surface, std::string_view axis, Range range, int largest,
                const std::vector<Range>& groups) {
  if (range.last < range.first) throw InputError(fmt::format("{} has no cells", label(surface)));
  if (range.first < 0 || range.last > largest) {
    throw InputError(fmt::format("{} has {} {}:{}; they must lie from 0 to {}", label(surface),
                                 axis, range.first, range.last, largest));
  }
  int next = range.first;
  for (const Range group : groups)
    next =
        group.first == next && group.last >= next && group.last <= range.last ? group.last + 1 : -1;
  if (!groups.empty() && next != range.last + 1) {
    throw InputError(
        fmt::format("{} has groups of {} that do not run from {} to {} without a break; correct "
                    "them, or give none",
                    label(surface), axis, range.first, range.last));
  }
}

void check_array(const Surface& surface, std::string_view name, const std::vector<double>& values,
                 bool may_be_negative = false) {
  const Grid& grid = surface.grid;
  if (values.size() != grid.size()) {
    throw InputError(fmt::format("{} has {} values of {} for {} cells; give kMissing for the rest",
                                 label(surface), values.size(), name, grid.size()));
  }
  for (std::size_t cell = 0; cell < values.size(); ++cell) {
    if ((values[cell] < 0 && !may_be_negative) || std::isinf(values[cell])) {
      throw InputError(fmt::format("{} has {} {} at age {} in {}; it must be finite{}",
                                   label(surface), name, values[cell], grid.age(cell),
                                   grid.year(cell), may_be_negative ? "" : " and at least 0"));
    }
  }
}

void check_counts(const Surface& surface) {
  const auto check = [&](const std::vector<Count>& counts, double widest) {
    bool are_sound = counts_within(counts, surface).size() == counts.size();
    for (const Count& count : counts) {
      are_sound &= count.cells.ages.size() > 0 && count.cells.years.size() > 0 &&
                   count.cells.ages.last <= kOldestAge && 0 <= count.least &&
                   count.least <= count.most && std::isfinite(count.most) &&
                   (count.is_exact() || count.most <= widest);
    }
    if (are_sound) return;
    throw InputError(fmt::format(
        "{} has a count that lies outside its ages and years, is negative, or is a range that does "
        "not lie within 0 to {} deaths; correct it",
        label(surface), kMostWithheld));
  };
  check(surface.death_counts, kMostWithheld);
  check(surface.exposure_counts, 0);
}

}  // namespace

std::string label(const Surface& surface) {
  const std::string_view sex = to_string(surface.sex);
  if (surface.population.empty()) return std::string(sex.empty() ? "the input" : sex);
  return sex.empty() ? surface.population : fmt::format("{} {}", surface.population, sex);
}

void check_arrays(const Surface& surface) {
  check_axis(surface, "ages", surface.grid.ages, kOldestAge, surface.age_groups);
  check_axis(surface, "years", surface.grid.years, kLastYear, surface.year_groups);
  check_array(surface, "deaths", surface.deaths);
  check_array(surface, "exposure", surface.exposure);
  check_array(surface, "rate", surface.rate);
  if (!surface.value.empty()) check_array(surface, "value", surface.value, true);
  check_counts(surface);
  if (surface.open_ages.empty()) return;
  const std::vector<Range> ages = age_spans(surface);
  const auto starts_row = [&](int age) {
    return std::ranges::binary_search(ages, age, {}, &Range::first);
  };
  if (!surface.last_age_is_open || std::ssize(surface.open_ages) != surface.grid.years.size() ||
      !std::ranges::all_of(surface.open_ages, starts_row)) {
    throw InputError(label(surface) +
                     " must have an open group and one of its own ages for each "
                     "year in open_ages, or else none");
  }
}

std::vector<double> cut(const std::vector<double>& values, const Grid& from, const Grid& to) {
  std::vector<double> part;
  if (values.empty()) return part;
  part.reserve(to.size());
  for (int age = to.ages.first; age <= to.ages.last; ++age) {
    const double* row = &values[from.cell(age, to.years.first)];
    part.insert(part.end(), row, row + to.years.size());
  }
  return part;
}

Surface outline(const Surface& surface, const Grid& grid) {
  const Grid& held = surface.grid;
  check_range(surface, "ages", grid.ages, held.ages, surface.last_age_is_open);
  check_range(surface, "years", grid.years, held.years, false);
  Surface part;
  part.population = surface.population;
  part.sex = surface.sex;
  part.grid = grid;
  part.last_age_is_open = surface.last_age_is_open && grid.ages.last == held.ages.last;
  part.age_groups = groups_within(surface, "ages", grid.ages, surface.age_groups);
  part.year_groups = groups_within(surface, "years", grid.years, surface.year_groups);
  for (int year = grid.years.first;
       part.last_age_is_open && !surface.open_ages.empty() && year <= grid.years.last; ++year) {
    part.open_ages.push_back(last_age_in(surface, year));
    if (part.open_ages.back() >= grid.ages.first) continue;
    throw InputError(fmt::format("ages {} cut through the open group {}+ of {} in {}; start lower",
                                 to_string(grid.ages), part.open_ages.back(), label(surface),
                                 year));
  }
  return part;
}

Surface window(const Surface& surface, std::optional<Range> ages, std::optional<Range> years) {
  check_arrays(surface);
  Range closed_ages = surface.grid.ages;
  if (surface.last_age_is_open && closed_ages.size() > 1)
    closed_ages.last = age_spans(surface).back().first - 1;
  Surface part = outline(surface, {ages.value_or(closed_ages), years.value_or(surface.grid.years)});
  for (const auto array : kArrays) part.*array = cut(surface.*array, surface.grid, part.grid);
  part.death_counts = counts_within(surface.death_counts, part);
  part.exposure_counts = counts_within(surface.exposure_counts, part);
  return part;
}

std::vector<std::size_t> cells_in(const Grid& block, const Grid& grid) {
  std::vector<std::size_t> cells;
  for (int age = block.ages.first; age <= std::min(block.ages.last, grid.ages.last); ++age) {
    for (int year = block.years.first; year <= block.years.last; ++year) {
      if (grid.ages.contains(age) && grid.years.contains(year))
        cells.push_back(grid.cell(age, year));
    }
  }
  return cells;
}

std::vector<Count> counts_within(const std::vector<Count>& counts, const Surface& window) {
  const auto& [ages, years] = window.grid;
  std::vector<Count> kept;
  for (const Count& count : counts) {
    const Grid& cells = count.cells;
    const bool ends_inside =
        window.last_age_is_open || (!count.is_open && cells.ages.last <= ages.last);
    if (cells.ages.first >= ages.first && ends_inside && years.contains(cells.years.first) &&
        years.contains(cells.years.last))
      kept.push_back(count);
  }
  return kept;
}

std::string withheld_warning(const Surface& surface) {
  const auto withheld = std::ranges::count(surface.death_counts, false, &Count::is_exact);
  if (withheld == 0) return {};
  return fmt::format(
      "leaving out the {} biases the rates upward, since those are the smallest; smooth with "
      "[[method]] adaptive, which uses their range",
      counted(withheld, "withheld count"));
}

const std::vector<double>& values_of(const Surface& surface, Measure measure) {
  return surface.*kArrays.at(static_cast<std::size_t>(measure));
}

std::vector<Range> age_spans(const Surface& surface) {
  return spans(surface.grid.ages, surface.age_groups);
}

std::vector<Range> year_spans(const Surface& surface) {
  return spans(surface.grid.years, surface.year_groups);
}

int last_age_in(const Surface& surface, int year) {
  if (!surface.open_ages.empty()) return surface.open_ages.at(year - surface.grid.years.first);
  return surface.age_groups.empty() ? surface.grid.ages.last : surface.age_groups.back().first;
}

Surface with_one_open_age(const Surface& surface) {
  if (surface.open_ages.empty()) return surface;
  check_arrays(surface);
  const Grid& grid = surface.grid;
  const int youngest = std::ranges::min(surface.open_ages);
  const std::vector<Range> ages = age_spans(surface);
  Surface closed = surface;
  closed.open_ages.clear();
  std::erase_if(closed.death_counts,
                [&](const Count& count) { return count.cells.ages.last >= youngest; });
  closed.exposure_counts.clear();
  closed.grid.ages.last = youngest;
  std::erase_if(closed.age_groups, [&](Range group) { return group.first > youngest; });
  if (!closed.age_groups.empty()) closed.age_groups.back().last = youngest;
  for (int year = grid.years.first; year <= grid.years.last; ++year) {
    const std::size_t cell = grid.cell(youngest, year);
    const std::size_t open = grid.cell(ages.back().first, year);
    for (const auto array : kArrays) {
      if (!(surface.*array).empty()) (closed.*array)[cell] = (surface.*array)[open];
    }
    for (const Range span : ages) {
      if (span.first < youngest || span.first >= last_age_in(surface, year)) continue;
      closed.deaths[cell] += surface.deaths[grid.cell(span.first, year)];
      closed.exposure[cell] += surface.exposure[grid.cell(span.first, year)];
      closed.rate[cell] =
          closed.exposure[cell] > 0 ? closed.deaths[cell] / closed.exposure[cell] : kMissing;
      if (!closed.value.empty()) closed.value[cell] = kMissing;
    }
  }
  for (const auto array : kArrays) {
    if (!(closed.*array).empty()) (closed.*array).resize(closed.grid.size());
  }
  return closed;
}

}  // namespace marzipan
