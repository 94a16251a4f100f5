#include "smooth/median/search.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "tune/descent.hpp"
#include "tune/nelder_mead.hpp"

namespace marzipan::median {
namespace {

// A ridge that may bend freely would follow the noise, hence 2.
constexpr Penalties kLeast{0.01, 0.01, 0.01, 2, 0.001, 2, 0.001};
constexpr Penalties kMost{20, 20, 20, 50, 2, 50, 2};
// Without it French men's 1940 and 1944 come out at half their size, and the surface has the rest.
constexpr double kBendPerFold = 10;
constexpr double kSmallestSize = 1e-9;  // it has a logarithm, even when lambda_tt is fixed at 0
constexpr double kSettled = 0.02;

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

  tune::Point along_axes(const Penalties& values) const {
    tune::Point picked;
    for (const Penalty penalty : free_) picked.push_back(values[penalty]);
    return picked;
  }

  // The same bounds, which are all straight in the logarithms.
  std::vector<tune::Limit> limits() const {
    std::vector<tune::Limit> limits;
    const auto at_most = [&](Penalties normal, double most) {
      limits.push_back({along_axes(normal), most});
    };
    const auto corner = [&](double log) { return penalties(tune::Point(free_.size(), log)); };
    for (const Penalty penalty : free_) {
      Penalties normal{};
      normal[penalty] = 1;
      at_most(normal, std::log(corner(HUGE_VAL)[penalty]));
      normal[penalty] = -1;
      at_most(normal, -std::log(corner(-HUGE_VAL)[penalty]));
    }
    for (const auto& [penalty, ratio] :
         {std::pair{kPeriodSize, 1.0}, {kPeriodBend, kBendPerFold}}) {
      if (!has_periods_ || !is_free(penalty) || !is_free(kTime)) continue;
      Penalties normal{};
      normal[penalty] = 1;
      normal[kTime] = -1;
      at_most(normal, std::log(ratio));
    }
    return limits;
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

tune::Minimum by_gradient(Lattice& lattice, const Axes& axes,
                          const std::vector<tune::Point>& starts,
                          const std::function<void(double)>& progress) {
  std::vector<tune::Point> allowed = starts;
  for (tune::Point& start : allowed) start = axes.point(axes.penalties(start));
  const auto differentiate = [&](const tune::Point& point) {
    const auto [score, gradient] = lattice.slopes(axes.penalties(point), kSettled);
    return tune::Slope{score, axes.along_axes(gradient)};
  };
  return tune::descend(differentiate, {.starts = allowed,
                                       .limits = axes.limits(),
                                       .reach = axes.first_step(),
                                       .progress = progress});
}

tune::Minimum by_simplex(Lattice& lattice, const Axes& axes, const std::vector<tune::Point>& starts,
                         const std::function<void(double)>& progress) {
  const std::size_t size = starts.front().size();
  const auto score = [&](const std::vector<tune::Point>& points) {
    std::vector<Penalties> candidates;
    candidates.reserve(points.size());
    for (const tune::Point& point : points) candidates.push_back(axes.penalties(point));
    return lattice.rough_scores(candidates);
  };
  // Ridges add four axes along which the score is nearly flat; a tolerance of 0.1% there
  // takes a third more scores, and ends only about 0.1% lower.
  const tune::Search plan{
      .starts = starts,
      .steps = tune::Point(size, axes.first_step()),
      .confine = [&](tune::Point& point) { point = axes.point(axes.penalties(point)); },
      .tolerance = size > 3 ? 2e-3 : 1e-3,
      .negligible = 1e-9,
      .max_evaluations = 30 * static_cast<int>(size),
      .width = lattice.width(),
      .progress = progress};
  return tune::nelder_mead(score, plan);
}

}  // namespace

Penalties search(Search kind, Lattice& lattice, const Model& model,
                 const std::vector<Penalties>& starts, const std::vector<Penalty>& free,
                 const std::function<void(double)>& progress) {
  const Axes axes(starts.front(), free, model);
  std::vector<tune::Point> points(starts.size());
  std::ranges::transform(starts, points.begin(),
                         [&](const Penalties& start) { return axes.point(start); });
  const auto minimise = kind == Search::gradient ? by_gradient : by_simplex;
  return axes.penalties(minimise(lattice, axes, points, progress).point);
}

}  // namespace marzipan::median
