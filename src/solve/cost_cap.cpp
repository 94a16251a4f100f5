#include "solve/cost_cap.hpp"

#include <algorithm>
#include <limits>
#include <mutex>
#include <utility>

#include "solve/stopping.hpp"

namespace marzipan::solve {
namespace {

constexpr double kWidestSpread = 1000;

// A solve that ends further off than this has lost its dual point, and its gap is no bound.
constexpr double kWidestTrustedGap = 1e-3;

// Caps the costs at kWidestSpread times the mean for rows with a target; says if any was over.
bool cap_costs(Problem& problem, const Team& team) {
  double total = 0;
  double count = 0;
  double largest = 0;
  for (std::size_t row = 0; row < problem.target.size(); ++row) {
    const double cost = std::max(problem.above[row], problem.below[row]);
    largest = std::max(largest, cost);
    if (problem.target[row] == 0 || cost == 0) continue;
    total += cost;
    ++count;
  }
  total = team.sum(total);
  count = team.sum(count);
  if (team.most(largest) * count <= kWidestSpread * total) return false;
  for (std::vector<double>* costs : {&problem.above, &problem.below}) {
    for (double& cost : *costs) cost = std::min(cost, kWidestSpread * total / count);
  }
  return true;
}

// The solution of the capped problem, judged as one of the true problem.
Solution restated(const Rows& rows, const Team& team, const Problem& problem, const Goal& goal,
                  Solution solution) {
  const double negligible = negligible_objective(problem, team);
  const double bound = solution.objective - solution.gap * std::max(solution.objective, negligible);
  solution.objective = team.sum(objective(rows, problem, solution.z));
  // Rounded up, or a gap of nearly 1 would claim more than the bound.
  constexpr double kUp = 1 + 2 * std::numeric_limits<double>::epsilon();
  solution.gap = std::max(
      solution.gap, (solution.objective - bound) / std::max(solution.objective, negligible) * kUp);
  if (solution.gap > goal.gap) solution.status = std::max(solution.status, Status::stalled);
  return solution;
}

class CostCap final : public Solver {
 public:
  CostCap(const Rows& rows, const Team& team, std::unique_ptr<Solver> solver)
      : rows_(rows), team_(team), solver_(std::move(solver)) {}

  std::string_view name() const override { return solver_->name(); }
  std::size_t width() const override { return solver_->width(); }

  void solve(std::size_t count, const Goal& goal, const Pose& pose, const Take& take) override {
    std::vector<char> capped(count, 0);
    std::vector<std::pair<std::size_t, Solution>> doubtful;
    std::mutex mutex;
    solver_->solve(
        count, goal,
        [&](std::size_t index, Problem& problem) {
          pose(index, problem);
          capped[index] = static_cast<char>(cap_costs(problem, team_));
        },
        [&](std::size_t index, const Solution& solution) {
          if (capped[index] == 0 || goal.barrier > 0) return take(index, solution);
          Problem problem;
          pose(index, problem);
          Solution judged = restated(rows_, team_, problem, goal, solution);
          if (judged.status == Status::optimal) return take(index, judged);
          const std::scoped_lock lock(mutex);
          doubtful.emplace_back(index, std::move(judged));
        });
    solver_->solve(
        doubtful.size(), goal,
        [&](std::size_t i, Problem& problem) { pose(doubtful[i].first, problem); },
        [&](std::size_t i, const Solution& plain) {
          const auto& [index, first] = doubtful[i];
          take(index, plain.gap < std::min(first.gap, kWidestTrustedGap) ? plain : first);
        });
  }

 private:
  const Rows& rows_;
  const Team& team_;
  std::unique_ptr<Solver> solver_;
};

}  // namespace

std::unique_ptr<Solver> with_cost_cap(const Rows& rows, const Team& team,
                                      std::unique_ptr<Solver> solver) {
  return std::make_unique<CostCap>(rows, team, std::move(solver));
}

}  // namespace marzipan::solve
