#include "lifetable/old_ages.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lifetable/kannisto.hpp"

namespace marzipan::lifetable {
namespace {

// The HMD's: its curve is fitted from 80, is used from 95 at the latest, and ends in 110+.
constexpr int kFirstFitted = 80;
constexpr int kLastObserved = 94;
constexpr int kLastAge = 110;
constexpr double kFewDeaths = 100;

constexpr int kFewestAges = 13;     // under a curve
constexpr int kYoungestEnd = 85;    // of rates that merely stop
constexpr int kYoungestGroup = 65;  // of an open group
constexpr int kAsGoodAsOpen = 100;  // so few pass it that a last age may stand for all the rest

// The standard error of an open group's log rate that is due to not knowing the ages within it.
constexpr double kUnseenAges = 0.025;

bool is_missing(const AgeRate& each) { return std::isnan(each.rate); }
bool is_counted(const AgeRate& each) { return each.exposure > 0 && each.deaths >= 0; }

// Keyfitz's correction. Where the old grow in number at a rate r, a group of n ages is younger than
// a life table's, and its rate lower by the share r k (n^2 - 1) / 12, for a slope k of the log
// rate. r is how much faster the exposure falls with age than deaths alone would make it.
void allow_for_growth(std::span<AgeRate> closed) {
  const std::vector<AgeRate> given(closed.begin(), closed.end());
  for (std::size_t k = 1; k < given.size(); ++k) {
    const double n = given[k].ages.size();
    const AgeRate& before = given[k - 1];
    const AgeRate& after =
        k + 1 < given.size() && given[k + 1].deaths > 0 ? given[k + 1] : given[k];
    if (n == 1 || given[k].ages.first < kYoungestEnd || !(before.deaths > 0 && given[k].deaths > 0))
      continue;
    const double years = after.middle() - before.middle();
    const double fall =
        std::log(before.exposure / before.ages.size() * after.ages.size() / after.exposure) / years;
    const double growth = fall - (before.rate + 2 * given[k].rate + after.rate) / 4;
    const double slope = std::log(after.rate / before.rate) / years;
    if (!std::isfinite(growth + slope)) continue;
    const double factor =
        std::exp(std::clamp(growth, -0.1, 0.15) * std::clamp(slope, 0.0, 0.12) * (n * n - 1) / 12);
    closed[k].rate *= factor;
    closed[k].deaths *= factor;
    closed[k].origin = Origin::adjusted;
  }
}

class Closure {
 public:
  explicit Closure(Schedule& schedule)
      : schedule_(schedule),
        rates_(schedule.rates),
        last_(rates_.back()),
        has_group_(schedule.is_open && last_.ages.first < kLastAge),
        has_counts_(std::ranges::any_of(rates_, is_counted)),
        top_(has_group_ ? last_.ages.first : last_.ages.last + 1),
        known_(top_) {
    const auto closed_end = rates_.end() - (has_group_ ? 1 : 0);
    auto end = std::find_if(rates_.begin(), closed_end, is_missing);
    while (!has_counts_ && end != rates_.begin() && (end - 1)->rate == 0 &&
           (end - 1)->ages.first >= kYoungestEnd)
      --end;
    if (end != closed_end) known_ = end->ages.first;
  }

  std::optional<int> close(OldAges rule) {
    const bool may_model = rule == OldAges::kannisto;
    const bool reaches_old_age =
        known_ >= kYoungestEnd || (has_group_ && known_ == top_ && top_ >= kYoungestGroup) ||
        (may_model && has_counts_ && known_ >= kFirstFitted && top_ >= kYoungestEnd);
    if (!reaches_old_age || is_missing(rates_.front())) return stop_short();
    if (may_model && needs_curve()) {
      allow_for_growth(std::span(rates_).first(rates_.size() - (schedule_.is_open ? 1 : 0)));
      if (const std::optional<Kannisto> curve = fit_curve()) return close_by(*curve);
    }
    return close_as_observed();
  }

 private:
  bool is_as_good_as_open() const { return schedule_.is_open || top_ > kAsGoodAsOpen; }

  // The open group of rates alone is mostly that of a life table, where 1/m is exact.
  bool needs_curve() const {
    return has_counts_ || known_ < top_ || !is_as_good_as_open() ||
           (has_group_ && (last_.origin == Origin::fitted || !(last_.rate > 0)));
  }

  // Rates alone are weighted as in their own life table.
  std::optional<Kannisto> fit_curve() const {
    const int from =
        has_counts_ ? std::min(kFirstFitted, top_ - kFewestAges) : known_ - kFewestAges;
    std::vector<AgeRate> counts;
    double alive = 1e6;
    for (AgeRate each : rates_) {
      if (each.ages.last < from || each.ages.first >= (has_counts_ ? top_ : known_)) continue;
      if (!has_counts_) {
        each.exposure = alive * each.ages.size();
        each.deaths = each.exposure * each.rate;
        alive *= std::exp(-each.rate * each.ages.size());
      }
      if (is_counted(each)) counts.push_back(each);
    }
    // A curve that must go far past its data needs a surer slope.
    return Kannisto::fitted_to(counts, top_ > kLastObserved ? 0.1 : 0.01);
  }

  bool starts_curve(const AgeRate& each) const {
    const int age = each.ages.first;
    const bool is_thin = each.deaths <= kFewDeaths || each.other_sex_deaths <= kFewDeaths;
    return age >= known_ ||
           (has_counts_ && (age > kLastObserved || (age >= kFirstFitted && is_thin)));
  }

  // The curve past the closed ages agrees with the open group's own rate, so far as that has deaths
  // behind it. From 95 a count is not trusted at all.
  Kannisto through_group(const Kannisto& curve) {
    if (!has_group_ || (top_ > kLastObserved && last_.origin != Origin::fitted)) return curve;
    if (!(last_.rate > 0)) {
      schedule_.troubles[Trouble::empty_group] =
          fmt::format("the open group {}+ has no {}, so its rate rests on the ages before it", top_,
                      last_.rate == 0 ? "deaths" : "rate");
    }
    if (!is_counted(last_))
      return last_.rate > 0 ? curve.with_group_rate(top_, last_.rate, 0) : curve;
    const double deaths = last_.deaths + kCurveDeaths;
    const double exposure = last_.exposure + kCurveDeaths / curve.group_rate(top_);
    return curve.with_group_rate(top_, deaths / exposure,
                                 std::sqrt(1 / deaths + kUnseenAges * kUnseenAges));
  }

  int close_by(const Kannisto& curve) {
    if (has_group_) rates_.pop_back();
    const auto first =
        std::ranges::find_if(rates_, [&](const AgeRate& each) { return starts_curve(each); });
    for (AgeRate& each : std::span(first, rates_.end())) {
      const bool is_open = schedule_.is_open && each.ages == last_.ages;
      each = curve.at(is_open ? Range{each.ages.first, each.ages.first} : each.ages);
    }
    const Kannisto beyond = through_group(curve);
    for (int age = top_; age <= kLastAge; ++age) rates_.push_back(beyond.at({age, age}));
    if (known_ < top_ && !has_counts_) {
      schedule_.troubles[Trouble::gives_out] =
          fmt::format("the rates give out at age {}, and Kannisto's curve carries them on", known_);
    }
    if (is_as_good_as_open()) return last_.ages.first;
    schedule_.troubles[Trouble::guessed_end] = fmt::format(
        "the rates stop at age {0} with no open group, so all that follows is Kannisto's curve; "
        "give more ages or, if the last is open, write it as {1}+",
        top_ - 1, last_.ages.first);
    return top_;
  }

  // Of all the ages from this one together; with no exposures, its own.
  AgeRate pooled_from(std::vector<AgeRate>::iterator first) const {
    AgeRate group = *first;
    double deaths = 0;
    double exposure = 0;
    for (const AgeRate& each : std::span(first, rates_.end())) {
      if (!is_counted(each)) continue;
      deaths += each.exposure * each.rate;
      exposure += each.exposure;
    }
    if (first + 1 == rates_.end() || !(deaths > 0)) return group;
    group.rate = deaths / exposure;
    group.own_error = 1 / std::sqrt(deaths);
    return group;
  }

  // The open group starts at the last age before any gap from which there are still deaths.
  std::optional<int> close_as_observed() {
    auto end = std::ranges::find_if(rates_, is_missing);
    while (end != rates_.begin() && !(pooled_from(end - 1).rate > 0)) --end;
    const bool is_early = end != rates_.end();
    if (end == rates_.begin() || (is_early && (end - 1)->ages.first < kFirstFitted)) {
      schedule_.troubles[Trouble::no_end] =
          "the oldest ages have no deaths, so there is no e(x); pool more years, or graduate first";
      return stop_short();
    }
    *(end - 1) = pooled_from(end - 1);
    rates_.erase(end, rates_.end());
    const int age = rates_.back().ages.first;
    if (is_early) {
      schedule_.troubles[Trouble::gives_out] = fmt::format(
          "the deaths or the rates give out at age {}, so the open group starts earlier, at {}+",
          rates_.back().ages.last + 1, age);
    } else if (!is_as_good_as_open()) {
      schedule_.troubles[Trouble::guessed_end] = fmt::format(
          "the last age, {}, is taken as the open group, with its rate held for ever; that "
          "overstates the expectation of life",
          age);
    }
    return age;
  }

  std::nullopt_t stop_short() {
    if (schedule_.is_open) rates_.pop_back();
    const auto gap = std::ranges::find_if(rates_, is_missing);
    const auto resumes = std::find_if_not(gap, rates_.end(), is_missing);
    if (gap == rates_.begin() || (resumes != rates_.end() && gap->ages.first < kFirstFitted)) {
      const Range lacking =
          rates_.empty() ? last_.ages : Range{gap->ages.first, (resumes - 1)->ages.last};
      schedule_.troubles = {
          {Trouble::gap, fmt::format("there is no rate at {}, and so no life table; give one, "
                                     "choose other [[ages]], or smooth or graduate first",
                                     named(lacking))}};
      rates_.clear();
      return std::nullopt;
    }
    rates_.erase(gap, rates_.end());
    schedule_.troubles.try_emplace(
        Trouble::no_end,
        fmt::format("the rates stop at age {}, too young to say how long the rest live, so there "
                    "is no e(x); temporary_ex has the years lived before age {}",
                    rates_.back().ages.last, rates_.back().ages.last + 1));
    return std::nullopt;
  }

  Schedule& schedule_;
  std::vector<AgeRate>& rates_;
  AgeRate last_;
  bool has_group_;  // 110+ counts as the single age, as it does for the HMD
  bool has_counts_;
  int top_;    // where the closed ages end
  int known_;  // where their rates first give out, or else the same
};

}  // namespace

std::optional<int> close_old_ages(Schedule& schedule, OldAges rule) {
  return Closure(schedule).close(rule);
}

}  // namespace marzipan::lifetable
