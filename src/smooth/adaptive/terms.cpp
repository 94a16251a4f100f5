// The terms of the model. The error depends little on any constant here, and the cost mostly on the
// number of waves. The families' variances start near those of large countries.

#include "smooth/adaptive/terms.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace marzipan::adaptive {
namespace {

int knots_over(int span, double spacing) { return static_cast<int>(std::ceil(span / spacing)) + 1; }

// Straight between equally spaced knots, at `offset` of `span`.
Sum between_knots(int first_unknown, int knots, int offset, int span) {
  if (knots == 1) return {{first_unknown, 1}};
  const double place = 1.0 * offset * (knots - 1) / span;
  const int left = std::min(static_cast<int>(place), knots - 2);
  return {{first_unknown + left, left + 1 - place}, {first_unknown + left + 1, place - left}};
}

// first + factor second, with each unknown once.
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

// An unknown for each age. Its slope in sqrt(age) is a random walk.
class Profile final : public Term {
 public:
  Profile(Design& design, Detail detail)
      : grid_(design.grid()),
        infant_bend_(detail == Detail::coarse ? 4 : 1),
        first_(design.new_unknowns(grid_.ages.size())),
        start_(design.new_family({"", 7})),  // as good as free
        bend_(design.new_family({"profile", 0})) {}

  Sum effect(std::size_t cell) const override {
    return {{first_ + grid_.age(cell) - grid_.ages.first, 1}};
  }

  void add_steps(Design& design) const override {
    const auto gap = [](int age) { return std::sqrt(age) - std::sqrt(age - 1); };
    for (int age = grid_.ages.first; age <= grid_.ages.last; ++age) {
      const int own = first_ + age - grid_.ages.first;
      if (own < first_ + 2) {
        design.add_step({{own, 1}}, {start_});
        continue;
      }
      // The slope up to this age, less what it keeps of the slope up to the last.
      const double kept = (age > kLevellingAge ? kLevelling : 1) / gap(age - 1);
      const double length = (age == 2 ? infant_bend_ : 1) * (gap(age - 1) + gap(age)) / 2;
      design.add_step({{own - 2, kept}, {own - 1, -kept - 1 / gap(age)}, {own, 1 / gap(age)}},
                      {.family = bend_, .scale = length});
    }
  }

 private:
  // Mortality levels off at the highest ages, where a small country has no data to say so.
  static constexpr int kLevellingAge = 95;
  static constexpr double kLevelling = 0.9;

  Grid grid_;
  double infant_bend_;  // its variance, as a multiple of the others'
  int first_;
  int start_;
  int bend_;
};

// Cosines in sqrt(age), which give infancy the detail that it needs.
struct Waves {
  Waves(Range ages, Detail detail) {
    constexpr double kWavesPerRoot = 3;  // for each unit of sqrt(age)
    constexpr int kMostWaves = 40;
    constexpr double kSlowShare = 0.7;
    constexpr double kMargin = 0.5;  // in sqrt(age), so that a wave need not be level at the ends
    constexpr double kCorner = 0.5;  // the frequency below which waves are alike
    const double fineness = detail == Detail::full ? 1 : 0.5;
    const double low = std::sqrt(ages.first) - kMargin;
    const double length = std::sqrt(ages.last) + kMargin - low;
    count = std::min({static_cast<int>(std::ceil(fineness * kWavesPerRoot * length)), ages.size(),
                      static_cast<int>(fineness * kMostWaves)});
    slow = static_cast<int>(std::ceil(kSlowShare * count));
    for (int age = ages.first; age <= ages.last; ++age) {
      for (int wave = 0; wave < count; ++wave) {
        values.push_back(std::cos(std::numbers::pi * wave * (std::sqrt(age) - low) / length) *
                         (wave == 0 ? 1 : std::numbers::sqrt2));
      }
    }
    for (int wave = 0; wave < count; ++wave)
      frequencies.push_back(std::log(std::hypot(1, std::numbers::pi * wave / length / kCorner)));
  }

  int count;
  int slow;                    // the first ones, which have a drift and a rough part
  std::vector<double> values;  // by age, then wave
  std::vector<double> frequencies;
};

// Each wave's size in each year is a drift, plus a rough part, plus that year's ridge. The unknowns
// are the total, the ridge and the drift's knots, and the rough part is what is left. A cell then
// touches only the totals, which keeps the factor small. A fast wave is all ridge.
class Change final : public Term {
 public:
  Change(Design& design, Detail detail)
      : years_(design.grid().years.size()),
        waves_(design.grid().ages, detail),
        knots_(knots_over(years_ - 1, kDriftSpacing)),
        totals_(design.new_unknowns(years_ * waves_.count)),
        ridges_(design.new_unknowns(years_ * waves_.slow)),
        drifts_(design.new_unknowns(waves_.slow * knots_)),
        pinned_(design.new_family({"", -8, 3})),    // as good as 0
        improvement_(design.new_family({"", -3})),  // too often real to be shrunk away
        trend_(design.new_family({"trend", -6, 3})),
        drift_(design.new_family({"drift", -8, 3})),
        rough_(design.new_family({"rough", -8, 3})),
        period_(design.new_family({"period", -6, 3})),
        first_ridge_(design.new_ridges({years_, 2, {period_}})) {}

  Sum effect(std::size_t cell) const override { return waves_at(cell, &Change::total); }

  Sum ridge_effect(RidgeKind kind, std::size_t cell) const override {
    return kind == RidgeKind::period ? waves_at(cell, &Change::ridge) : Sum();
  }

  void add_steps(Design& design) const override {
    for (int wave = 0; wave < waves_.slow; ++wave) {
      add_drift(design, wave);
      add_rough(design, wave);
    }
    for (int year = 0; year < years_; ++year) {
      for (int wave = 0; wave < waves_.count; ++wave) {
        design.add_step({{ridge(year, wave), 1}},
                        {period_, waves_.frequencies[wave], first_ridge_ + year});
      }
      design.add_step(waves_at(year, &Change::ridge), {});  // the ridge's interval needs the link
    }
  }

 private:
  static constexpr double kDriftSpacing = 5;  // in years
  static constexpr double kMemory = 0.7;      // of the rough part, from year to year

  int total(int year, int wave) const { return totals_ + year * waves_.count + wave; }
  int ridge(int year, int wave) const {
    return wave < waves_.slow ? ridges_ + year * waves_.slow + wave : total(year, wave);
  }

  Sum waves_at(std::size_t cell, int (Change::*unknown)(int, int) const) const {
    Sum sum(waves_.count);
    for (int wave = 0; wave < waves_.count; ++wave) {
      sum[wave] = {(this->*unknown)(static_cast<int>(cell % years_), wave),
                   waves_.values[cell / years_ * waves_.count + wave]};
    }
    return sum;
  }

  // From 0 in the middle, where the profile has the level, with a slope that is a random walk.
  void add_drift(Design& design, int wave) const {
    const double frequency = waves_.frequencies[wave];
    const int first = drifts_ + wave * knots_;
    const int middle = first + (knots_ - 1) / 2;
    design.add_step({{middle, 1}}, {pinned_, frequency});
    if (knots_ > 1)
      design.add_step({{middle, -1}, {middle + 1, 1}},
                      {wave == 0 ? improvement_ : trend_, frequency});
    for (int knot = first; knot + 2 < first + knots_; ++knot)
      design.add_step({{knot, 1}, {knot + 1, -2}, {knot + 2, 1}}, {drift_, frequency});
  }

  // A stationary autoregression: r(t) - m r(t-1) has 1 - m^2 of the variance of r.
  void add_rough(Design& design, int wave) const {
    Sum before;
    for (int year = 0; year < years_; ++year) {
      const Sum drift = between_knots(drifts_ + wave * knots_, knots_, year, years_ - 1);
      const Sum rough = combined({{total(year, wave), 1}, {ridge(year, wave), -1}}, -1, drift);
      design.add_step(combined(rough, -kMemory, before),
                      {.family = rough_,
                       .frequency = waves_.frequencies[wave],
                       .scale = year == 0 ? 1 : 1 - kMemory * kMemory});
      before = rough;
    }
  }

  int years_;
  Waves waves_;
  int knots_;
  int totals_;  // where each block of unknowns starts
  int ridges_;
  int drifts_;
  int pinned_;  // the families
  int improvement_;
  int trend_;
  int drift_;
  int rough_;
  int period_;
  int first_ridge_;
};

// Straight between knots along the years of birth, which are a stationary autoregression.
class Generations final : public Term {
 public:
  explicit Generations(Design& design)
      : grid_(design.grid()),
        born_(years_present(grid_, RidgeKind::cohort)),
        knots_(knots_over(born_.size() - 1, kSpacing)),
        first_(design.new_unknowns(knots_)),
        family_(design.new_family({"generation", -8})) {}

  Sum effect(std::size_t cell) const override {
    return between_knots(first_, knots_, grid_.cohort(cell) - born_.first, born_.size() - 1);
  }

  void add_steps(Design& design) const override {
    design.add_step({{first_, 1}}, {family_});
    for (int knot = first_ + 1; knot < first_ + knots_; ++knot) {
      design.add_step({{knot - 1, -kMemory}, {knot, 1}},
                      {.family = family_, .scale = 1 - kMemory * kMemory});
    }
  }

 private:
  static constexpr double kSpacing = 5;
  static constexpr double kMemory = 0.8;

  Grid grid_;
  Range born_;
  int knots_;
  int first_;
  int family_;
};

// A ridge for each cohort, which has a mean size and wanders about it with age.
class Cohorts final : public Term {
 public:
  explicit Cohorts(Design& design)
      : grid_(design.grid()),
        born_(years_present(grid_, RidgeKind::cohort)),
        size_(design.new_family({"cohort", -7})),
        change_(design.new_family({"cohort_change", -8})),
        first_ridge_(design.new_ridges({born_.size(), 3, {size_, change_}})) {
    const auto& [ages, years] = grid_;
    for (int born = born_.first; born <= born_.last; ++born) {
      const Range seen{std::max(ages.first, years.first - born),
                       std::min(ages.last, years.last - born)};
      const int knots = static_cast<int>(std::lround((seen.size() - 1) / kSpacing)) + 1;
      cohorts_.push_back({design.new_unknowns(knots), knots, seen});
    }
  }

  Sum effect(std::size_t cell) const override {
    const auto& [first, knots, ages] = cohorts_[grid_.cohort(cell) - born_.first];
    return between_knots(first, knots, grid_.age(cell) - ages.first, ages.size() - 1);
  }

  Sum ridge_effect(RidgeKind kind, std::size_t cell) const override {
    return kind == RidgeKind::cohort ? effect(cell) : Sum();
  }

  void add_steps(Design& design) const override {
    int ridge = first_ridge_;
    for (const auto& [first, knots, ages] : cohorts_) {
      Sum mean(knots);
      for (int k = 0; k < knots; ++k) mean[k] = {first + k, 1.0 / knots};
      design.add_step(mean, {.family = size_, .ridge = ridge});
      for (int knot = first + 1; knot < first + knots; ++knot)
        design.add_step({{knot - 1, -1}, {knot, 1}}, {.family = change_, .ridge = ridge});
      ++ridge;
    }
  }

 private:
  static constexpr double kSpacing = 15;  // in years of age

  struct Cohort {
    int first_unknown;
    int knots;
    Range ages;
  };

  Grid grid_;
  Range born_;
  int size_;
  int change_;
  int first_ridge_;
  std::vector<Cohort> cohorts_;
};

}  // namespace

Design design_for(const Grid& grid, Detail detail) {
  Design design(grid);
  design.add<Profile>(detail);
  design.add<Change>(detail);
  if (detail == Detail::full) {
    design.add<Generations>();
    design.add<Cohorts>();
  }
  design.assemble();
  return design;
}

}  // namespace marzipan::adaptive
