#include "smooth/adaptive/design.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace marzipan::adaptive {
namespace {

// The error depends little on any of these, and the cost mostly on the number of waves.
constexpr double kWavesPerRoot = 3;  // for each unit of sqrt(age)
constexpr int kMostWaves = 40;
constexpr double kSlowShare = 0.7;
constexpr double kMargin = 0.5;      // in sqrt(age), so that a wave need not be level at the ends
constexpr double kCorner = 0.5;      // the frequency below which waves are alike
constexpr double kDriftSpacing = 5;  // in years, as are the next two
constexpr double kGenerationSpacing = 5;
constexpr double kCohortSpacing = 15;
constexpr double kMemory = 0.7;            // of the rough part, from year to year
constexpr double kGenerationMemory = 0.8;  // from knot to knot

// Mortality levels off at the highest ages, where a small country has no data to say so.
constexpr int kLevellingAge = 95;
constexpr double kLevelling = 0.9;  // the share of its slope that the profile keeps from age to age

// In a coarse design, the bend at age 1 has so many times the variance of the others.
constexpr double kInfantBend = 4;

int knots_over(int span, double spacing) { return static_cast<int>(std::ceil(span / spacing)) + 1; }

// Straight between equally spaced knots, at `offset` of `span`.
void add_between(Sum& sum, int first_unknown, int knots, int offset, int span) {
  if (knots == 1) return sum.push_back({first_unknown, 1});
  const double place = 1.0 * offset * (knots - 1) / span;
  const int left = std::min(static_cast<int>(place), knots - 2);
  sum.insert(sum.end(),
             {{first_unknown + left, left + 1 - place}, {first_unknown + left + 1, place - left}});
}

// Joins the terms that have one unknown.
Sum combined(Sum first, double factor, const Sum& second) {
  for (const auto& [unknown, value] : second) {
    const auto same = std::ranges::find(first, unknown, &solve::Term::unknown);
    if (same == first.end()) {
      first.push_back({unknown, factor * value});
    } else {
      same->value += factor * value;
    }
  }
  return first;
}

}  // namespace

Design::Design(const Grid& grid, Detail detail) : grid_(grid) {
  make_waves(detail == Detail::full ? 1 : 0.5);
  const int years = grid.years.size();
  drift_knots_ = knots_over(years - 1, kDriftSpacing);
  profile_ = new_unknowns(grid.ages.size());
  totals_ = new_unknowns(years * waves_);
  periods_ = new_unknowns(years * slow_waves_);
  drifts_ = new_unknowns(slow_waves_ * drift_knots_);
  if (detail == Detail::full) make_cohorts();

  for (std::size_t cell = 0; cell < grid.size(); ++cell) add_cell(cell);
  add_profile(detail);
  for (int wave = 0; wave < slow_waves_; ++wave) {
    add_drift(wave);
    add_rough(wave);
  }
  add_periods();
  if (cohorts_.empty()) return;
  add_generations();
  add_cohorts();
}

void Design::make_cohorts() {
  const auto& [ages, years] = grid_;
  generation_knots_ = knots_over(years.size() + ages.size() - 2, kGenerationSpacing);
  generations_ = new_unknowns(generation_knots_);
  for (int born = years.first - ages.last; born <= years.last - ages.first; ++born) {
    const Range seen{std::max(ages.first, years.first - born),
                     std::min(ages.last, years.last - born)};
    const int knots = static_cast<int>(std::lround((seen.size() - 1) / kCohortSpacing)) + 1;
    cohorts_.push_back({new_unknowns(knots), knots, seen});
  }
}

int Design::new_unknowns(int count) {
  return std::exchange(rows_.unknowns, rows_.unknowns + count);
}

void Design::make_waves(double fineness) {
  const double low = std::sqrt(grid_.ages.first) - kMargin;
  const double length = std::sqrt(grid_.ages.last) + kMargin - low;
  waves_ = std::min({static_cast<int>(std::ceil(fineness * kWavesPerRoot * length)),
                     grid_.ages.size(), static_cast<int>(fineness * kMostWaves)});
  slow_waves_ = static_cast<int>(std::ceil(kSlowShare * waves_));
  for (int age = grid_.ages.first; age <= grid_.ages.last; ++age) {
    for (int wave = 0; wave < waves_; ++wave) {
      wave_values_.push_back(std::cos(std::numbers::pi * wave * (std::sqrt(age) - low) / length) *
                             (wave == 0 ? 1 : std::numbers::sqrt2));
    }
  }
  for (int wave = 0; wave < waves_; ++wave)
    frequencies_.push_back(std::log(std::hypot(1, std::numbers::pi * wave / length / kCorner)));
}

Sum Design::waves_at(int first_unknown, std::size_t cell) const {
  const int years = grid_.years.size();
  const int year = static_cast<int>(cell % years);
  Sum sum(waves_);
  for (int wave = 0; wave < waves_; ++wave) {
    const bool is_total = first_unknown == totals_ || wave >= slow_waves_;
    sum[wave] = {is_total ? totals_ + year * waves_ + wave : periods_ + year * slow_waves_ + wave,
                 wave_values_[cell / years * waves_ + wave]};
  }
  return sum;
}

Sum Design::period_effect(std::size_t cell) const { return waves_at(periods_, cell); }

Sum Design::cohort_effect(std::size_t cell) const {
  if (cohorts_.empty()) return {};
  const auto& [first_unknown, knots, ages] =
      cohorts_[grid_.cohort(cell) - grid_.years.first + grid_.ages.last];
  Sum sum;
  add_between(sum, first_unknown, knots, grid_.age(cell) - ages.first, ages.size() - 1);
  return sum;
}

void Design::add_cell(std::size_t cell) {
  Sum row = combined(waves_at(totals_, cell), 1, cohort_effect(cell));
  row.push_back({profile_ + grid_.age(cell) - grid_.ages.first, 1});
  if (!cohorts_.empty()) {
    add_between(row, generations_, generation_knots_,
                grid_.cohort(cell) - grid_.years.first + grid_.ages.last,
                static_cast<int>(cohorts_.size()) - 1);
  }
  rows_.add(row);
}

void Design::add_step(const Sum& row, const Step& step) {
  rows_.add(row);
  steps_.push_back(step);
}

// Its slope in sqrt(age) is a random walk.
void Design::add_profile(Detail detail) {
  const auto gap = [&](int i) {
    return std::sqrt(grid_.ages.first + i) - std::sqrt(grid_.ages.first + i - 1);
  };
  for (int i = 0; i < grid_.ages.size(); ++i) {
    const int own = profile_ + i;
    if (i < 2) {
      add_step({{own, 1}}, {kLoose});
    } else {
      const double kept = (grid_.ages.first + i > kLevellingAge ? kLevelling : 1) / gap(i - 1);
      const double width = detail == Detail::coarse && grid_.ages.first + i == 2 ? kInfantBend : 1;
      add_step({{own - 2, kept}, {own - 1, -kept - 1 / gap(i)}, {own, 1 / gap(i)}},
               {.kind = kProfile, .scale = width * (gap(i - 1) + gap(i)) / 2});
    }
  }
}

// From 0 in the middle, where the profile has the level, with a slope that is a random walk.
void Design::add_drift(int wave) {
  const int first = drifts_ + wave * drift_knots_;
  const int middle = first + (drift_knots_ - 1) / 2;
  add_step({{middle, 1}}, {kPinned, frequencies_[wave]});
  if (drift_knots_ > 1)
    add_step({{middle, -1}, {middle + 1, 1}},
             {wave == 0 ? kImprovement : kTrend, frequencies_[wave]});
  for (int knot = first; knot + 2 < first + drift_knots_; ++knot)
    add_step({{knot, 1}, {knot + 1, -2}, {knot + 2, 1}}, {kDrift, frequencies_[wave]});
}

void Design::add_rough(int wave) {
  Sum before;
  for (int year = 0; year < grid_.years.size(); ++year) {
    Sum drift;
    add_between(drift, drifts_ + wave * drift_knots_, drift_knots_, year, grid_.years.size() - 1);
    const Sum rough =
        combined({{totals_ + year * waves_ + wave, 1}, {periods_ + year * slow_waves_ + wave, -1}},
                 -1, drift);
    add_step(combined(rough, -kMemory, before), {.kind = kRough,
                                                 .frequency = frequencies_[wave],
                                                 .scale = year == 0 ? 1 : 1 - kMemory * kMemory});
    before = rough;
  }
}

// A link has no weight. It only keeps a year's waves together in the factor, for the ridge's
// interval.
void Design::add_periods() {
  for (int year = 0; year < grid_.years.size(); ++year) {
    const Sum waves = period_effect(year);
    for (int wave = 0; wave < waves_; ++wave)
      add_step({{waves[wave].unknown, 1}}, {kPeriod, frequencies_[wave], year});
    add_step(waves, {kLink});
  }
}

void Design::add_generations() {
  add_step({{generations_, 1}}, {kGeneration});
  for (int knot = generations_ + 1; knot < generations_ + generation_knots_; ++knot) {
    add_step({{knot - 1, -kGenerationMemory}, {knot, 1}},
             {.kind = kGeneration, .scale = 1 - kGenerationMemory * kGenerationMemory});
  }
}

// A ridge has a mean size, and wanders about it with age.
void Design::add_cohorts() {
  int ridge = grid_.years.size();
  for (const auto& [first, knots, ages] : cohorts_) {
    Sum mean(knots);
    for (int k = 0; k < knots; ++k) mean[k] = {first + k, 1.0 / knots};
    add_step(mean, {.kind = kCohortSize, .ridge = ridge});
    for (int knot = first + 1; knot < first + knots; ++knot)
      add_step({{knot - 1, -1}, {knot, 1}}, {.kind = kCohortChange, .ridge = ridge});
    ++ridge;
  }
}

}  // namespace marzipan::adaptive
