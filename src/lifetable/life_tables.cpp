#include "lifetable/life_tables.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "core/surface.hpp"
#include "lifetable/annuities.hpp"
#include "lifetable/intervals.hpp"
#include "lifetable/old_ages.hpp"
#include "marzipan/error.hpp"

namespace marzipan::lifetable {
namespace {

std::vector<int> years_of(const Surface& surface, const Options& options) {
  std::vector<int> years;
  if (!options.cohorts) {
    for (const Range span : year_spans(surface)) years.push_back(span.first);
    return years;
  }
  const Grid& grid = surface.grid;
  const Range held{std::max(grid.years.first - grid.ages.last, 0),
                   grid.years.last - grid.ages.first};
  if (!surface.open_ages.empty()) {
    throw InputError(
        "a cohort needs the same open group in all years; choose other [[years]], or smooth first");
  }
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

// The first run of ages whose rates have this origin.
std::optional<Range> run_of(Origin origin, const std::vector<AgeRate>& rates) {
  const auto first = std::ranges::find(rates, origin, &AgeRate::origin);
  if (first == rates.end()) return std::nullopt;
  const auto end =
      std::find_if(first, rates.end(), [&](const AgeRate& each) { return each.origin != origin; });
  return Range{first->ages.first, (end - 1)->ages.last};
}

void note_stand_ins(Schedule& schedule) {
  if (const auto ages = run_of(Origin::crude, schedule.rates)) {
    schedule.troubles[Trouble::crude] =
        fmt::format("the fit has no rate at {}, so the crude one stands in", named(*ages));
  }
  if (const auto ages = run_of(Origin::bridged, schedule.rates)) {
    schedule.troubles[Trouble::bridged] = fmt::format(
        "there is no rate at {}, so it is bridged from those on either side", named(*ages));
  }
}

// No people has had an e(95) of 5, or an e(80) of 14.
void note_long_lives(const std::vector<LifeRow>& rows, Schedule& schedule) {
  const auto row = std::ranges::find_if(rows, [](const LifeRow& each) {
    return each.ages.first >= 80 && each.ex > 5 + 0.6 * std::max(95 - each.ages.first, 0);
  });
  if (row == rows.end()) return;
  schedule.troubles[Trouble::too_long] = fmt::format(
      "e({}) is {:.1f} years, which is longer than people live; the oldest ages may be too few, or "
      "overstated, so check them, pool more years, or smooth first",
      row->ages.first, row->ex);
}

// No rows, if there is no table.
std::vector<LifeRow> table_of(Schedule& schedule, Sex sex, const Options& options,
                              std::optional<double> infant_q) {
  const bool is_counted =
      std::ranges::any_of(schedule.rates, [](const AgeRate& each) { return each.deaths > 0; });
  const std::optional<int> open_age = close_old_ages(schedule, options.old_ages);
  if (schedule.rates.empty()) return {};
  note_stand_ins(schedule);
  if (!open_age) return temporary_table(schedule.rates, sex, options.rules, infant_q);
  std::vector<LifeRow> rows = life_table(schedule.rates, sex, options.rules, infant_q);
  if (is_counted) add_sampling_intervals(schedule.rates, rows);
  if (options.interest) add_annuities(*options.interest, rows);
  join_from(*open_age, rows);
  note_long_lives(rows, schedule);
  return rows;
}

// One kind of trouble: its words for the first table that has it, and the years of them all.
struct Warning {
  std::string words;
  std::vector<int> years;

  std::string text(bool of_cohorts) const {
    constexpr std::size_t kShown = 5;
    if (years.front() == 0 && years.size() == 1) return words;
    std::string first =
        fmt::format("{} {}, {}", of_cohorts ? "for those born in" : "in", years.front(), words);
    if (years.size() == 1) return first;
    const auto others = std::span(years).subspan(1, std::min(years.size() - 1, kShown));
    const std::size_t unshown = years.size() - 1 - others.size();
    return fmt::format("{} (likewise {}{})", first, fmt::join(others, ", "),
                       unshown > 0 ? fmt::format(" and {} more", unshown) : "");
  }
};

}  // namespace

LifeTables tables_of(const Rates& rates, const Options& options, std::optional<double> births) {
  const Surface& surface = rates.surface;
  if (options.rules == Rules::elt16 &&
      std::ranges::any_of(surface.age_groups, [](Range group) { return group.size() > 1; })) {
    throw InputError(
        "ELT16's rules are for single ages, and these are in groups; use [[rules]] hmd");
  }
  LifeTables tables;
  std::map<Trouble, Warning> warnings;
  for (const int year : years_of(surface, options)) {
    Schedule schedule =
        options.cohorts ? cohort_schedule(rates, year) : period_schedule(rates, year);
    const std::vector<LifeRow> rows =
        table_of(schedule, surface.sex, options, infant_q(surface, options.rules, births));
    for (const auto& [trouble, words] : schedule.troubles)
      warnings.try_emplace(trouble, Warning{words, {}}).first->second.years.push_back(year);
    if (rows.empty()) continue;
    tables.by_year[year] = options.group_width > 1 ? abridge(rows, options.group_width) : rows;
  }
  for (const auto& [trouble, warning] : warnings)
    tables.warnings.push_back(warning.text(options.cohorts.has_value()));
  if (tables.by_year.empty()) throw InputError(tables.warnings.front());
  return tables;
}

}  // namespace marzipan::lifetable
