#include "smooth/adaptive/profile.hpp"

#include <algorithm>
#include <cmath>

#include "smooth/adaptive/curve.hpp"

namespace marzipan::adaptive {
namespace {

// Its bends are those of France, Sweden, and England and Wales since 1950. `hump` is a factor on
// the deaths of youth, which start abruptly in the teens.
double usual_log_rate(int age, double hump) {
  constexpr double kPeak = 19;
  if (age == 0) return std::log(0.005);
  const double gompertz = 2e-5 * std::exp(0.104 * age);
  const double youth =
      2.5e-4 * std::exp(-(age < kPeak ? 22 : 3) * std::pow(std::log(age / kPeak), 2));
  return std::log(4e-4 / std::pow(age, 0.7) + hump * youth + gompertz / (1 + gompertz));
}

// An unknown for each age. Its slope in sqrt(age) is a random walk. But for a plain model, that
// bends as the usual pattern does, with a hump of any size, and is freest to depart from it in the
// teens.
class Profile final : public Term {
 public:
  explicit Profile(Design& design)
      : grid_(design.grid()),
        is_plain_(is_plain(design.detail())),
        infant_bend_(!is_plain_                   ? 30
                     : is_coarse(design.detail()) ? 4
                                                  : 1),
        first_(design.new_unknowns(grid_.ages.size())),
        hump_(design.new_unknowns(is_plain_ ? 0 : 1)),
        start_(design.new_family({"", kFree})),
        bend_(design.new_family(is_plain_ ? Family{"profile", 0} : Family{"profile", 2, 3})) {}

  Sum effect(std::size_t cell) const override {
    return {{first_ + grid_.age(cell) - grid_.ages.first, 1}};
  }

  void add_steps(Design& design) const override {
    if (!is_plain_) design.add_step({{hump_, 1}}, {.family = start_, .scale = std::exp(-kFree)});
    for (int own = first_; own < first_ + grid_.ages.size(); ++own)
      own < first_ + 2 ? design.add_step({{own, 1}}, {start_}) : add_bend(design, own);
  }

 private:
  static constexpr double kFree = 7;  // a log variance

  // Mortality levels off at the highest ages, where a small country has no data to say so.
  static constexpr int kLevellingAge = 95;
  static constexpr double kLevelling = 0.9;

  // The slope up to an age, less what it keeps of the slope up to the last.
  void add_bend(Design& design, int own) const {
    const auto gap = [](int upper) { return std::sqrt(upper) - std::sqrt(upper - 1); };
    const int age = grid_.ages.first + own - first_;
    const double kept = (age > kLevellingAge ? kLevelling : 1) / gap(age - 1);
    const double length = (age == 2 ? infant_bend_ : 1) * (gap(age - 1) + gap(age)) / 2;
    Sum bend{{own - 2, kept}, {own - 1, -kept - 1 / gap(age)}, {own, 1 / gap(age)}};
    Step step{.family = bend_, .scale = length};
    if (!is_plain_) {
      const auto usual = [&](double hump) {
        double sum = 0;
        for (const auto& [unknown, value] : bend)
          sum += value * usual_log_rate(age + unknown - own, hump);
        return sum;
      };
      step.centre = usual(1);
      step.frequency =
          age == 2 ? 0 : std::log(std::hypot(1, std::min(std::abs(age - 16), 30) / 4.0));
      bend.push_back({hump_, (usual(0.5) - usual(2)) / std::log(4)});
    }
    design.add_step(bend, step);
  }

  Grid grid_;
  bool is_plain_;
  double infant_bend_;  // its variance, as a multiple of the others'
  int first_;
  int hump_;  // the log of its size
  int start_;
  int bend_;
};

// What a population's own profile has that is too sharp for the waves: a stationary autoregression.
class OwnProfile final : public Term {
 public:
  explicit OwnProfile(Design& design)
      : grid_(design.grid()),
        first_(design.new_unknowns(grid_.ages.size())),
        family_(design.new_family({"profile", -8})) {}

  Sum effect(std::size_t cell) const override {
    return {{first_ + grid_.age(cell) - grid_.ages.first, 1}};
  }

  void add_steps(Design& design) const override {
    add_autoregression(design, first_, grid_.ages.size(), kMemory, {family_});
  }

 private:
  static constexpr double kMemory = 0.7;

  Grid grid_;
  int first_;
  int family_;
};

}  // namespace

void add_profile(Design& design) {
  is_departure(design.detail()) ? design.add<OwnProfile>() : design.add<Profile>();
}

}  // namespace marzipan::adaptive
