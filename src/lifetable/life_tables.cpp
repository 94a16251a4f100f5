#include "lifetable/life_tables.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "core/surface.hpp"
#include "marzipan/error.hpp"

namespace marzipan::lifetable {
namespace {

constexpr int kYoungestClosingAge = 85;

struct Cell {
  AgeRate interval;
  double exposure;
};

// A cohort starts at the first age at which the surface has it.
std::vector<Cell> cells_of(const Surface& surface, int year, bool is_cohort) {
  std::vector<Cell> cells;
  for (const Range ages : age_spans(surface)) {
    const int when = is_cohort ? year + ages.first : year;
    if (when < surface.grid.years.first) continue;
    const bool is_held = surface.grid.years.contains(when);
    const std::size_t cell = is_held ? surface.grid.cell(ages.first, when) : 0;
    cells.push_back({{ages, is_held ? surface.rate[cell] : kMissing},
                     is_held ? surface.exposure[cell] : kMissing});
  }
  return cells;
}

// Of all these ages together; with no exposures, the first's.
double pooled_rate(std::span<const Cell> cells) {
  double deaths = 0;
  double exposure = 0;
  for (const Cell& cell : cells) {
    if (!(cell.exposure > 0 && cell.interval.rate >= 0)) continue;
    deaths += cell.exposure * cell.interval.rate;
    exposure += cell.exposure;
  }
  return cells.size() > 1 && exposure > 0 ? deaths / exposure : cells.front().interval.rate;
}

// The open group starts at the last age before any gap from which there are still deaths. Empty if
// that is too young.
std::vector<AgeRate> closed(const std::vector<Cell>& cells) {
  auto end =
      std::ranges::find_if(cells, [](const Cell& cell) { return std::isnan(cell.interval.rate); });
  while (end != cells.begin() && !(pooled_rate({end - 1, cells.end()}) > 0)) --end;
  if (end == cells.begin() ||
      (end != cells.end() && (end - 1)->interval.ages.first < kYoungestClosingAge))
    return {};
  std::vector<AgeRate> intervals;
  for (const Cell& cell : std::span(cells.begin(), end)) intervals.push_back(cell.interval);
  intervals.back().rate = pooled_rate({end - 1, cells.end()});
  return intervals;
}

std::vector<int> years_of(const Surface& surface, const Options& options) {
  std::vector<int> years;
  if (!options.cohorts) {
    for (const Range span : year_spans(surface)) years.push_back(span.first);
    return years;
  }
  const Grid& grid = surface.grid;
  const Range held{std::max(grid.years.first - grid.ages.last, 0),
                   grid.years.last - grid.ages.first};
  if (is_grouped(surface) || !held.contains(options.cohorts->first) ||
      !held.contains(options.cohorts->last)) {
    throw InputError(
        fmt::format("a cohort needs single ages and years, and a year of birth from {} to {}",
                    held.first, held.last));
  }
  for (int year = options.cohorts->first; year <= options.cohorts->last; ++year)
    years.push_back(year);
  return years;
}

std::optional<double> infant_q(const Surface& surface, Rules rules, std::optional<double> births) {
  if (!births) return std::nullopt;
  const double q = surface.deaths.front() / *births;
  if (rules != Rules::elt16 || surface.grid.years.size() > 1 || surface.grid.ages.first > 0 ||
      !(q >= 0 && q < 1)) {
    throw InputError(
        "births are for [[rules]] elt16, and one table whose deaths at age 0 are known and fewer "
        "than them; see [[years]] and [[exposure]] pooled");
  }
  return q;
}

std::string some_of(const std::vector<int>& years) {
  constexpr std::size_t kShown = 5;
  return fmt::format(
      "{}{}", fmt::join(std::span(years).first(std::min(years.size(), kShown)), ", "),
      years.size() > kShown ? fmt::format(" and {} more", years.size() - kShown) : "");
}

}  // namespace

LifeTables tables_of(const Surface& surface, const Options& options, std::optional<double> births) {
  if (options.rules == Rules::elt16 &&
      std::ranges::any_of(surface.age_groups, [](Range group) { return group.size() > 1; })) {
    throw InputError(
        "ELT16's rules are for single ages, and these are in groups; use [[rules]] hmd");
  }
  LifeTables tables;
  std::vector<int> left_out;
  std::vector<int> closed_early;
  for (const int year : years_of(surface, options)) {
    const std::vector<Cell> cells = cells_of(surface, year, options.cohorts.has_value());
    const std::vector<AgeRate> intervals = closed(cells);
    if (intervals.empty()) {
      left_out.push_back(year);
      continue;
    }
    if (intervals.size() < cells.size()) closed_early.push_back(year);
    const std::vector<LifeRow> rows =
        life_table(intervals, surface.sex, options.rules, infant_q(surface, options.rules, births));
    tables.by_year[year] = options.group_width > 1 ? abridge(rows, options.group_width) : rows;
  }
  const std::string why = fmt::format(
      "a life table needs a rate at every age up to {} or its last, and deaths in its open group",
      kYoungestClosingAge);
  if (tables.by_year.empty())
    throw InputError(why + "; choose other ages or years, or smooth or graduate first");
  if (!left_out.empty())
    tables.warnings.push_back(fmt::format("{}, so there is none for {}", why, some_of(left_out)));
  if (!closed_early.empty())
    tables.warnings.push_back(fmt::format(
        "the rates give out before the last age in {}, so the open group starts earlier there",
        some_of(closed_early)));
  if (const int last = age_spans(surface).back().first; !surface.last_age_is_open && last < 100) {
    tables.warnings.push_back(
        fmt::format("the last age, {}, is taken as the open group, with its rate held for ever; "
                    "that overstates the expectation of life",
                    last));
  }
  return tables;
}

}  // namespace marzipan::lifetable
