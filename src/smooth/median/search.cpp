#include "smooth/median/search.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "tune/nelder_mead.hpp"

namespace marzipan::median {
namespace {

// A ridge that may bend freely would follow the noise, hence 2.
constexpr Penalties kLeast{0.01, 0.01, 0.01, 2, 0.001, 2, 0.001};
constexpr Penalties kMost{20, 20, 20, 50, 2, 50, 2};
constexpr double kBendPerFold = 10;
constexpr double kSmallestSize = 1e-9;  // it has a logarithm, even when lambda_tt is fixed at 0

// The penalties as a point of the search.
class Axes {
 public:
  Axes(const Penalties& start, const std::vector<Penalty>& free, const Model& model)
      : start_(start),
        free_(free),
        has_periods_(model.uses(kPeriodSize)),
        power_(model.loss() == solve::Loss::squared ? 2 : 1) {}

  tune::Point point(const Penalties& penalties) const {
    tune::Point logs;
    for (const Penalty penalty : free_) logs.push_back(std::log(penalties[penalty]));
    return logs;
  }

  double first_step() const { return power_ * std::numbers::ln2; }

  // The nearest penalties within the bounds.
  Penalties penalties(const tune::Point& logs) const {
    Penalties values = start_;
    for (std::size_t axis = 0; axis < free_.size(); ++axis) {
      const Penalty penalty = free_[axis];
      values[penalty] = std::clamp(std::exp(logs[axis]), std::pow(kLeast[penalty], power_),
                                   std::pow(kMost[penalty], power_));
    }
    if (has_periods_) keep_shocks_in_ridges(values);
    return values;
  }

 private:
  bool is_free(Penalty penalty) const { return std::ranges::find(free_, penalty) != free_.end(); }

  // The score is the same whichever part takes a war, and left alone the search drives lambda_tt to
  // 0, where the "smooth" surface takes it. So a ridge's size and its bends must both stay cheap
  // beside a fold in time: theta_period <= lambda_tt, and lambda_period <= 10 lambda_tt.
  void keep_shocks_in_ridges(Penalties& values) const {
    if (is_free(kTime)) {
      const double needed = std::max(values[kPeriodBend] / kBendPerFold,
                                     is_free(kPeriodSize) ? 0 : values[kPeriodSize]);
      values[kTime] = std::max(values[kTime], std::min(needed, kMost[kTime]));
    } else if (is_free(kPeriodBend)) {
      values[kPeriodBend] = std::min(values[kPeriodBend],
                                     std::max(kBendPerFold * values[kTime], kLeast[kPeriodBend]));
    }
    if (is_free(kPeriodSize)) {
      values[kPeriodSize] = std::min(values[kPeriodSize], std::max(values[kTime], kSmallestSize));
    }
  }

  const Penalties& start_;
  const std::vector<Penalty>& free_;
  bool has_periods_;
  int power_;  // the bounds and steps are squared with the residuals
};

}  // namespace

Penalties search(Lattice& lattice, const Model& model, const std::vector<Penalties>& starts,
                 const std::vector<Penalty>& free, const std::function<void(double)>& progress) {
  const Axes axes(starts.front(), free, model);
  const auto score = [&](const std::vector<tune::Point>& points) {
    std::vector<Penalties> candidates;
    candidates.reserve(points.size());
    for (const tune::Point& point : points) candidates.push_back(axes.penalties(point));
    return lattice.rough_scores(candidates);
  };
  // Ridges add four axes along which the score is nearly flat; a tolerance of 0.1% there
  // takes a third more scores, and ends only about 0.1% lower.
  tune::Search plan{
      .starts = {},
      .steps = tune::Point(free.size(), axes.first_step()),
      .confine = [&](tune::Point& point) { point = axes.point(axes.penalties(point)); },
      .tolerance = free.size() > 3 ? 2e-3 : 1e-3,
      .negligible = 1e-9,
      .max_evaluations = 30 * static_cast<int>(free.size()),
      .width = lattice.width(),
      .progress = progress};
  for (const Penalties& start : starts) plan.starts.push_back(axes.point(start));
  return axes.penalties(tune::nelder_mead(score, plan).point);
}

}  // namespace marzipan::median
