#include "smooth/adaptive/noise.hpp"

#include <cmath>
#include <utility>

namespace marzipan::adaptive {
namespace {

// A year's excess, and an age's, is drawn towards the common one, as if by so many degrees of
// freedom.
constexpr double kShrinkage = 5;

constexpr double kLeastDispersion = 0.01;

// Its estimate, moved by so many standard errors.
double estimate_of(const Evidence& evidence, double errors) {
  if (evidence.freedom < 1e-3) return 0;
  return evidence.square / evidence.freedom * std::exp(errors * std::sqrt(2 / evidence.freedom));
}

}  // namespace

Noise::Noise(const Grid& grid)
    : by_year(grid.years.size(), 1), by_age(grid.ages.size(), 1), dispersions(by_year) {}

void Noise::update_excess(std::span<const Evidence> by_cell, double stride) {
  Evidence all;
  for (std::size_t year = 0; year < by_year.size(); ++year) {
    Evidence own;
    for (std::size_t cell = year; cell < by_cell.size(); cell += by_year.size())
      own.add(by_cell[cell]);
    const double next = shrunk(by_year[year], own, kShrinkage);
    all.add({own.square * std::exchange(by_year[year], next) / next, own.freedom});
  }
  common =
      std::clamp(common * recentre(by_year) * std::pow(ratio_of(all), stride), kLeastVariance, 1.0);
}

void Noise::update_ages(std::span<const Evidence> by_cell) {
  Evidence all;
  for (const Evidence& each : by_cell) all.add(each);
  for (std::size_t age = 0; age < by_age.size(); ++age) {
    Evidence own;
    for (const Evidence& each : by_cell.subspan(age * by_year.size(), by_year.size()))
      own.add(each);
    own.square /= ratio_of(all);
    by_age[age] = shrunk(by_age[age], own, kShrinkage);
  }
  common *= recentre(by_age);
}

// Counts vary less than Poisson's where they were split from groups of ages, as in some years of
// some countries. The estimate is the highest that the years around allow, so chance leaves it at
// 1; and it is never less than the year's own cells allow.
void Noise::update_dispersion(std::span<const Evidence> by_cell) {
  constexpr double kSure = 3;
  constexpr double kSureOfOwn = -1.5;
  const int years = static_cast<int>(by_year.size());
  std::vector<Evidence> sums(years);
  for (std::size_t cell = 0; cell < by_cell.size(); ++cell) sums[cell % years].add(by_cell[cell]);
  for (int year = 0; year < years; ++year) {
    double highest = 1;
    for (const int reach : {3, 10}) {
      Evidence around;
      for (int near = std::max(year - reach, 0); near <= std::min(year + reach, years - 1); ++near)
        around.add(sums[near]);
      if (around.freedom >= 10) highest = std::min(highest, estimate_of(around, kSure));
    }
    dispersions[year] =
        std::clamp(std::max(highest, estimate_of(sums[year], kSureOfOwn)), kLeastDispersion, 1.0);
  }
}

}  // namespace marzipan::adaptive
