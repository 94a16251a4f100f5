// The terms of the model. The error depends little on any constant here, and the cost mostly on the
// number of waves. The families' variances start near those of large countries.

#include "smooth/adaptive/terms.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "smooth/adaptive/curve.hpp"
#include "smooth/adaptive/profile.hpp"

namespace marzipan::adaptive {
namespace {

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

// Where a family's log variance starts. A departure is smaller than what is shared.
double start_at(double level, const Design& design) {
  return is_departure(design.detail()) ? level - 3 : level;
}

bool is_lean(const Design& design) { return is_plain(design.detail()) || is_large(design.grid()); }

// Populations differ most in young adults, and least in old age.
double size_at(int age, Detail detail) {
  if (!is_departure(detail)) return 1;
  const double youth = 1 + 0.7 * std::exp(-std::pow((age - 24) / 10.0, 2));
  return youth * std::pow(0.55, std::clamp((age - 30) / 60.0, 0.0, 1.0));
}

// Cosines in sqrt(age), which give infancy the detail that it needs.
struct Waves {
  Waves(Range ages, Detail detail) {
    constexpr double kWavesPerRoot = 3;  // for each unit of sqrt(age)
    constexpr int kMostWaves = 40;
    constexpr double kSlowShare = 0.7;
    constexpr double kMargin = 0.5;  // in sqrt(age), so that a wave need not be level at the ends
    constexpr double kCorner = 0.5;  // the frequency below which waves are alike
    const double fineness = is_coarse(detail) ? 0.5 : 1;
    const double low = std::sqrt(ages.first) - kMargin;
    const double length = std::sqrt(ages.last) + kMargin - low;
    count = std::min({static_cast<int>(std::ceil(fineness * kWavesPerRoot * length)), ages.size(),
                      static_cast<int>(fineness * kMostWaves)});
    slow = static_cast<int>(std::ceil(kSlowShare * count));
    for (int age = ages.first; age <= ages.last; ++age) {
      for (int wave = 0; wave < count; ++wave) {
        values.push_back(std::cos(std::numbers::pi * wave * (std::sqrt(age) - low) / length) *
                         (wave == 0 ? 1 : std::numbers::sqrt2) * size_at(age, detail));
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
  explicit Change(Design& design)
      : years_(design.grid().years.size()),
        is_lean_(is_lean(design)),
        waves_(design.grid().ages, design.detail()),
        curve_(years_ - 1, kDriftSpacing, !is_plain(design.detail())),
        knots_(curve_.unknowns()),
        totals_(design.new_unknowns(years_ * waves_.count)),
        ridges_(design.new_unknowns(years_ * waves_.slow)),
        drifts_(design.new_unknowns(waves_.slow * knots_)),
        // As good as 0, unless there is no profile to have the level.
        pinned_(design.new_family(is_departure(design.detail()) ? Family{"level", -4, 3}
                                                                : Family{"", -8, 3})),
        improvement_(design.new_family(is_departure(design.detail())
                                           ? Family{"improvement", -7}
                                           : Family{"", -3})),  // too often real to be shrunk away
        trend_(design.new_family({"trend", start_at(-6, design), 3})),
        drift_(design.new_family({"drift", start_at(-8, design), 3})),
        rough_(design.new_family({"rough", start_at(-8, design), 3})),
        period_(design.new_family({"period", start_at(-6, design), 3})),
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

  // Of the rough part, from year to year: twice over, or once in a lean model.
  static constexpr double kMemory = 0.6;
  static constexpr double kLeanMemory = 0.7;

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

  // A stationary autoregression of the second order, r(t) = a r(t-1) + b r(t-2) + step. Its first
  // two steps are shorter.
  void add_rough(Design& design, int wave) const {
    const double one = is_lean_ ? kLeanMemory : kMemory;
    const double other = is_lean_ ? 0 : kMemory;
    const double a = one + other;
    const double b = -one * other;
    const double correlation = a / (1 - b);
    Sum last;
    Sum before;
    for (int year = 0; year < years_; ++year) {
      const Sum drift = curve_.at(drifts_ + wave * knots_, year);
      const Sum rough = combined({{total(year, wave), 1}, {ridge(year, wave), -1}}, -1, drift);
      Sum row = combined(rough, year < 2 ? -correlation : -a, last);
      if (b != 0) row = combined(row, -b, before);
      const double scale =
          year == 0 ? 1 : (1 - correlation * correlation) * (year == 1 ? 1 : 1 - b * b);
      design.add_step(row,
                      {.family = rough_, .frequency = waves_.frequencies[wave], .scale = scale});
      before = std::exchange(last, rough);
    }
  }

  int years_;
  bool is_lean_;
  Waves waves_;
  Curve curve_;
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

// A curve along the years of birth, whose knots are a stationary autoregression.
class Generations final : public Term {
 public:
  explicit Generations(Design& design)
      : grid_(design.grid()),
        born_(years_present(grid_, RidgeKind::cohort)),
        curve_(born_.size() - 1, kSpacing, !is_plain(design.detail())),
        first_(design.new_unknowns(curve_.unknowns())),
        family_(design.new_family({"generation", start_at(-8, design)})) {}

  Sum effect(std::size_t cell) const override {
    return curve_.at(first_, grid_.cohort(cell) - born_.first);
  }

  void add_steps(Design& design) const override {
    add_autoregression(design, first_, curve_.unknowns(), kMemory, {family_});
  }

 private:
  static constexpr double kSpacing = 5;
  static constexpr double kMemory = 0.8;

  Grid grid_;
  Range born_;
  Curve curve_;
  int first_;
  int family_;
};

// A ridge for each cohort, which has a mean size and wanders about it with age.
class Cohorts final : public Term {
 public:
  explicit Cohorts(Design& design)
      : grid_(design.grid()),
        born_(years_present(grid_, RidgeKind::cohort)),
        size_(design.new_family({"cohort", start_at(-7, design)})),
        change_(design.new_family({"cohort_change", start_at(-8, design)})),
        first_ridge_(design.new_ridges({born_.size(), 3, {size_, change_}})) {
    const auto& [ages, years] = grid_;
    for (int born = born_.first; born <= born_.last; ++born) {
      const Range seen{std::max(ages.first, years.first - born),
                       std::min(ages.last, years.last - born)};
      const int knots = static_cast<int>(std::lround((seen.size() - 1) /
                                                     (is_lean(design) ? kLeanSpacing : kSpacing))) +
                        1;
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
  static constexpr double kSpacing = 10;  // in years of age
  static constexpr double kLeanSpacing = 15;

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

Design design_for(const Blocks& blocks, Detail detail, const Grain& grain) {
  Design design(blocks.grid(), detail);
  add_profile(design);
  design.add<Change>();
  if (detail != Detail::plain_coarse) design.add<Generations>();
  if (!is_coarse(detail)) design.add<Cohorts>();
  add_grain(grain, design);
  design.assemble(blocks.groups());
  return design;
}

}  // namespace marzipan::adaptive
