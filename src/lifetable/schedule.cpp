#include "lifetable/schedule.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/surface.hpp"

namespace marzipan::lifetable {
namespace {

bool is_known(const AgeRate& each) { return !std::isnan(each.rate); }

AgeRate rate_in(const Rates& rates, Range ages, int year) {
  const Surface& surface = rates.surface;
  const std::size_t cell = surface.grid.cell(ages.first, year);
  AgeRate found{ages, surface.rate[cell]};
  if (!rates.origin.empty()) found.origin = rates.origin[cell];
  if (found.origin != Origin::observed) return found;
  found.exposure = surface.exposure[cell];
  found.deaths = surface.deaths[cell];
  if (std::isnan(found.deaths))
    found.deaths = found.exposure == 0 ? 0 : found.rate * found.exposure;
  if (!rates.other_sex_deaths.empty()) found.other_sex_deaths = rates.other_sex_deaths[cell];
  if (found.deaths > 0) found.own_error = 1 / std::sqrt(found.deaths);
  return found;
}

// The mean of the last five years, with a year's counts.
AgeRate latest_rate(const Rates& rates, Range ages) {
  const Range held = rates.surface.grid.years;
  AgeRate sum{ages, 0, Origin::projected, 0, 0};
  int count = 0;
  for (int year = std::max(held.first, held.last - 4); year <= held.last; ++year) {
    const AgeRate each = rate_in(rates, ages, year);
    if (!is_known(each)) continue;
    ++count;
    sum.rate += each.rate;
    sum.deaths += each.deaths;
    sum.exposure += each.exposure;
  }
  if (count == 0) return {ages, kMissing, Origin::projected};
  sum.rate = sum.exposure > 0 ? sum.deaths / sum.exposure : sum.rate / count;
  if (sum.deaths > 0) sum.own_error = 1 / std::sqrt(sum.deaths);
  sum.deaths /= count;
  sum.exposure /= count;
  return sum;
}

// Along a straight line in the log rate. Infancy is on no such line, the oldest ages have their
// curve, and what a cohort lacks is whole years, which are often those of a war.
void bridge_gaps(Schedule& schedule) {
  constexpr int kWidestGap = 10;
  constexpr int kOldestStart = 90;
  const std::span closed =
      std::span(schedule.rates).first(schedule.rates.size() - schedule.is_open);
  for (auto before = closed.begin(); before != closed.end(); ++before) {
    const auto after = std::find_if(before + 1, closed.end(), is_known);
    if (!is_known(*before) || after == closed.end() || before->ages.first == 0 ||
        before->ages.last >= kOldestStart || after->ages.first - before->ages.last > kWidestGap + 1)
      continue;
    for (AgeRate& gap : std::span(before + 1, after)) {
      const double share = (gap.middle() - before->middle()) / (after->middle() - before->middle());
      gap.rate = before->rate * after->rate > 0
                     ? before->rate * std::pow(after->rate / before->rate, share)
                     : std::lerp(before->rate, after->rate, share);
      gap.origin = Origin::bridged;
      gap.own_error = std::max(before->own_error, after->own_error);
    }
  }
}

}  // namespace

Schedule period_schedule(const Rates& rates, int year) {
  Schedule schedule{{}, rates.surface.last_age_is_open};
  const int last = last_age_in(rates.surface, year);
  const std::vector<Range> spans = age_spans(rates.surface);
  for (const Range ages : spans) {
    if (ages.first < last) schedule.rates.push_back(rate_in(rates, ages, year));
  }
  schedule.rates.push_back(rate_in(rates, spans.back(), year));
  if (last < spans.back().first) schedule.rates.back().ages = {last, last};
  bridge_gaps(schedule);
  return schedule;
}

Schedule cohort_schedule(const Rates& rates, int born) {
  constexpr int kYoungestCompleted = 80;
  constexpr int kAllButExtinct = 100;
  const auto& [ages, years] = rates.surface.grid;
  const int reached = years.last - born;
  const int last = reached >= kYoungestCompleted ? ages.last : std::min(reached, ages.last);
  Schedule schedule{{}, rates.surface.last_age_is_open && last == ages.last};
  for (int age = std::max(ages.first, years.first - born); age <= last; ++age) {
    schedule.rates.push_back(age <= reached ? rate_in(rates, {age, age}, born + age)
                                            : latest_rate(rates, {age, age}));
  }
  if (last < ages.last) {
    schedule.troubles[Trouble::no_end] = fmt::format(
        "the cohort is still alive, at age {}, and too young to be completed, so there is no e(x); "
        "temporary_ex has the years lived so far",
        reached);
  } else if (reached < std::min(last, kAllButExtinct)) {
    schedule.troubles[Trouble::projected] = fmt::format(
        "the cohort is still alive, so after age {} it takes the rates of the last five years, "
        "with no further improvement",
        reached);
  }
  return schedule;
}

std::string named(Range ages) {
  return ages.size() == 1 ? fmt::format("age {}", ages.first)
                          : fmt::format("ages {}-{}", ages.first, ages.last);
}

}  // namespace marzipan::lifetable
