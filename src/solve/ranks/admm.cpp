#include "solve/ranks/admm.hpp"

#include <array>
#include <cmath>
#include <deque>

#include "core/cancel.hpp"
#include "solve/ranks/admm_iteration.hpp"
#include "solve/stopping.hpp"

namespace marzipan::solve {
namespace {

constexpr int kMostAdmmIterations = 20000;
constexpr int kMostSpoilt = 50;         // iterations that only rounding keeps from the goal
constexpr std::size_t kStartsKept = 5;  // the folds of a search

class Admm final : public Engine {
 public:
  Admm(NormalEquations& equations, const Team& team) : equations_(equations), team_(team) {}

  void solve(std::span<const Problem> problems, const Goal& goal,
             std::span<Solution> solutions) override {
    const Problem& problem = problems.front();
    const auto [fingerprint, data_cost] = summarise(problem);
    AdmmIteration iteration(problem, equations_, team_);
    const auto earlier = std::ranges::find(starts_, fingerprint, &Start::fingerprint);
    if (earlier == starts_.end()) {
      iteration.start_cold(data_cost);
    } else {
      iteration.start_from(earlier->state);
      starts_.erase(earlier);
    }
    Solution& solution = solutions.front() =
        run(iteration, goal, negligible_objective(problem, team_));
    solution.z = problem.start;
    for (std::size_t k = 0; k < equations_.original().size(); ++k)
      solution.z[equations_.original()[k]] = iteration.z()[k];
    if (starts_.size() == kStartsKept) starts_.pop_front();
    if (solution.status == Status::optimal) starts_.push_back({fingerprint, iteration.state()});
  }

 private:
  struct Start {
    double fingerprint;
    AdmmState state;
  };

  std::array<double, 2> summarise(const Problem& problem) const {
    std::array sums{0.0, 0.0};
    auto& [fingerprint, data_cost] = sums;
    for (std::size_t row = 0; row < problem.target.size(); ++row) {
      const double cost = std::max(problem.above[row], problem.below[row]);
      if (cost == 0 || problem.target[row] == 0) continue;
      fingerprint += problem.target[row] * static_cast<double>(1 + row % 97);
      data_cost += cost;
    }
    team_.add_up(sums);
    return sums;
  }

  // A bound costs several iterations, so it is sought only now and then.
  static Solution run(AdmmIteration& iteration, const Goal& goal, double negligible) {
    const int limit = goal.max_iterations.value_or(kMostAdmmIterations);
    double bound = 0;
    for (int count = 1, next_bound = 1, spoilt = 0;; iteration.advance(count++)) {
      stop_if_cancelled();
      iteration.fit();
      double objective = iteration.objective();
      const auto gap_to = [&](double value) {
        return std::max(objective - value, 0.0) / std::max(objective, negligible);
      };
      const bool last = count == limit || !std::isfinite(objective);
      if (last || (count >= next_bound && gap_to(iteration.estimate()) <= goal.gap)) {
        bound = std::max(bound, iteration.bound(goal.gap));
        next_bound = count + std::max(15, count / 8);
      }
      if (!last && gap_to(bound) > goal.gap) continue;
      objective = iteration.true_objective();
      const double gap = gap_to(bound);
      if (gap <= goal.gap) return {{}, objective, gap, count, Status::optimal};
      if (last || ++spoilt == kMostSpoilt)
        return {
            {}, objective, gap, count, count == limit ? Status::iteration_limit : Status::stalled};
    }
  }

  NormalEquations& equations_;
  const Team& team_;
  std::deque<Start> starts_;
};

}  // namespace

std::unique_ptr<Engine> make_admm_engine(NormalEquations& equations, const Team& team) {
  return std::make_unique<Admm>(equations, team);
}

}  // namespace marzipan::solve
