#include "graduate/exposures.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "core/surface.hpp"
#include "marzipan/error.hpp"

namespace marzipan::graduation {
namespace {

constexpr int kFirstEstimatedAge = 90;
constexpr int kSpan = 5;  // of years of deaths, and of earlier cohorts

Surface one_table(const Surface& surface) {
  if (!surface.value.empty())
    throw InputError(
        fmt::format("{} holds plain values; give deaths and exposures, or rates", label(surface)));
  const int middle = (surface.grid.years.first + surface.grid.years.last) / 2;
  const std::vector unknown(surface.grid.ages.size(), kMissing);
  return {surface.population,
          surface.sex,
          {surface.grid.ages, {middle, middle}},
          surface.last_age_is_open,
          unknown,
          unknown,
          unknown,
          {},
          surface.age_groups};
}

double rate_of(double deaths, double exposure) {
  return exposure > 0 ? deaths / exposure : kMissing;
}

void require_single_years(const Surface& surface, std::string_view rule) {
  if (is_grouped(surface))
    throw InputError(fmt::format("the {} rule needs single ages and years, and {} has groups", rule,
                                 label(surface)));
}

// Those alive at the start of each age and year, worked back from the end of the data.
class Survivors {
 public:
  explicit Survivors(const Surface& surface)
      : surface_(surface),
        end_(surface.grid.years.last + 1),
        at_end_(surface.grid.ages.last + 2, 0) {
    for (int age = surface.grid.ages.last; age > kFirstEstimatedAge; --age) {
      double earlier_alive = 0;
      double earlier_dead = 0;
      for (int back = 1; back <= kSpan; ++back) {
        earlier_alive += alive(age, end_ - back);
        earlier_dead += recently_dead(age, end_ - back);
      }
      if (earlier_dead > 0) at_end_[age] = earlier_alive / earlier_dead * recently_dead(age, end_);
    }
  }

  double alive(int age, int year) const {
    double sum = 0;
    for (; year < end_ && age <= surface_.grid.ages.last; ++age, ++year) sum += deaths(age, year);
    return sum + at_end_[age];
  }

 private:
  double deaths(int age, int year) const {
    const double count = surface_.deaths[surface_.grid.cell(age, year)];
    if (!std::isnan(count)) return count;
    // HMD rates and exposures leave no count where no one was alive.
    if (surface_.exposure[surface_.grid.cell(age, year)] == 0) return 0;
    throw InputError(
        fmt::format("the survivor-ratio rule needs all the deaths at high ages, and {} lacks age "
                    "{} in {}; give them, or 0",
                    label(surface_), age, year));
  }

  double recently_dead(int age, int year) const {
    double sum = 0;
    for (int back = 1; back <= kSpan; ++back) sum += deaths(age - back, year - back);
    return sum;
  }

  const Surface& surface_;
  int end_;
  std::vector<double> at_end_;  // by age
};

}  // namespace

Surface pool_years(const Surface& given) {
  const Surface surface = with_one_open_age(given);
  Surface pooled = one_table(surface);
  const Grid& grid = surface.grid;
  for (int i = 0; i < grid.ages.size(); ++i) {
    double deaths = 0;
    double exposure = 0;
    for (const Range years : year_spans(surface)) {
      const std::size_t cell = grid.cell(grid.ages.first + i, years.first);
      const double own = std::isnan(surface.deaths[cell])
                             ? surface.rate[cell] * surface.exposure[cell]
                             : surface.deaths[cell];
      if (surface.exposure[cell] > 0 && !std::isnan(own)) {
        deaths += own;
        exposure += surface.exposure[cell];
      } else if (std::isnan(surface.exposure[cell]) && !std::isnan(surface.rate[cell])) {
        if (year_spans(surface).size() > 1)
          throw InputError(
              fmt::format("years cannot be pooled without exposures, and {} has rates alone; add "
                          "them, or choose one year with [[years]]",
                          label(surface)));
        pooled.rate[i] = surface.rate[cell];
      }
    }
    if (exposure == 0) continue;
    pooled.deaths[i] = deaths;
    pooled.exposure[i] = exposure;
    pooled.rate[i] = deaths / exposure;
  }
  return pooled;
}

Surface census_exposure(const Surface& surface) {
  require_single_years(surface, "census");
  const auto& [ages, years] = surface.grid;
  if (years.size() != 1 && years.size() != 3) {
    throw InputError(
        fmt::format("the census rule takes three years with the census in the middle, and {} has "
                    "{}; choose them with [[years]]",
                    label(surface), years.size()));
  }
  Surface table = one_table(surface);
  const int last_closed = ages.last - (surface.last_age_is_open ? 1 : 0);
  const auto count = [&](int age) {
    return surface.exposure[surface.grid.cell(age, table.grid.years.first)];
  };
  for (int i = 0; i < ages.size(); ++i) {
    const int x = ages.first + i;
    const bool is_inner = x - 2 >= ages.first && x + 2 <= last_closed;
    table.exposure[i] = is_inner ? (count(x - 2) + count(x + 2)) / 8 +
                                       7 * (count(x - 1) + count(x + 1)) / 8 + count(x)
                                 : 3 * count(x);
    table.deaths[i] = 0;
    for (int year = years.first; year <= years.last; ++year)
      table.deaths[i] += surface.deaths[surface.grid.cell(x, year)];
    table.rate[i] = rate_of(table.deaths[i], table.exposure[i]);
  }
  return table;
}

Surface survivor_ratio_exposure(Surface surface) {
  require_single_years(surface, "survivor-ratio");
  const auto& [ages, years] = surface.grid;
  constexpr int kYoungest = kFirstEstimatedAge + 1 - kSpan;
  if (ages.first > kYoungest || ages.last <= kFirstEstimatedAge || years.size() < 2 * kSpan) {
    throw InputError(
        fmt::format("the survivor-ratio rule needs deaths from age {} to the highest, in {} years "
                    "or more, and {} has ages {}:{} in {}; give more",
                    kYoungest, 2 * kSpan, label(surface), ages.first, ages.last, years.size()));
  }
  surface.exposure_counts.clear();
  const Surface given = surface;
  const Survivors survivors(given);
  for (int age = kFirstEstimatedAge; age <= ages.last - (surface.last_age_is_open ? 1 : 0); ++age) {
    for (int year = years.first; year <= years.last; ++year) {
      const std::size_t cell = surface.grid.cell(age, year);
      surface.exposure[cell] =
          (survivors.alive(age, year) + survivors.alive(age + 1, year + 1)) / 2;
      surface.rate[cell] = rate_of(surface.deaths[cell], surface.exposure[cell]);
    }
  }
  return surface;
}

}  // namespace marzipan::graduation
