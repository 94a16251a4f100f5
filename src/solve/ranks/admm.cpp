#include "solve/ranks/admm.hpp"

#include <array>
#include <cmath>
#include <deque>

#include "solve/ranks/dual_bound.hpp"
#include "solve/stopping.hpp"

namespace marzipan::solve {
namespace {

constexpr int kMostIterations = 20000;
constexpr int kPatience = 50;  // iterations that only rounding keeps from the goal
constexpr std::size_t kStartsKept = 5;  // the folds of a search

// Where a solve stands. The box of d does not change with the penalties, so it suits others too.
struct State {
  std::vector<double> v;
  double rho = 1;
};

// Restart once the step has shrunk fivefold, or shrunk and begun to grow, or the run has been long.
class RestartRule {
 public:
  int steps() const { return steps_; }

  bool is_due(double length, int iteration) {
    if (++steps_ == 1) first_ = length;
    const bool turned = length < 0.6 * first_ && length > last_;
    last_ = length;
    return steps_ > 5 && (length < 0.2 * first_ || turned || steps_ > iteration / 5);
  }

 private:
  int steps_ = 0;
  double first_ = 0;
  double last_ = 0;
};

class Iteration {
 public:
  Iteration(const LocalRows& local, const Problem& problem, NormalEquations& equations,
            const Team& team)
      : rows_(local.rows), given_(problem), problem_(local.rows, problem, equations),
        team_(team),
        residual_(problem_.size()),
        balanced_(problem_.size()) {
    for (const int unknown : local.original) z_.push_back(problem.start[unknown]);
    for (int row = 0; row < problem_.size(); ++row) {
      if (problem_.scale(row) > 0) residual_[row] = residual(local.rows, problem, z_, row);
    }
  }

  const std::vector<double>& z() const { return z_; }
  const State& state() const { return state_; }

  void start_from(const State& state) { anchor_ = (state_ = state).v; }

  // From least squares, with 1/rho a typical residual.
  void start_cold(double data_cost) {
    move(problem_.project(residual_));
    const double rho = data_cost / objective();
    start_from({residual_, std::isnormal(rho) ? rho : 1});
  }

  // Finds z and e for the present v. What is left over is a dual point that balances.
  void fit() {
    for (int row = 0; row < problem_.size(); ++row)
      balanced_[row] = residual_[row] - reflected(row);
    move(problem_.project(balanced_));
    for (int row = 0; row < problem_.size(); ++row)
      residual_[row] = balanced_[row] + reflected(row);
  }

  void advance(int iteration) {
    const double length =
        total([&](int row) { return problem_.scale(row) * step(row) * step(row); });
    if (restarts_.is_due(std::sqrt(length), iteration)) return restart();
    const double pull = 1.0 / (restarts_.steps() + 1);
    for (int row = 0; row < problem_.size(); ++row) {
      state_.v[row] = (1 - pull) * (state_.v[row] + 2 * step(row)) + pull * anchor_[row];
    }
  }

  double objective() const {
    return total([&](int row) { return problem_.cost(row, residual_[row]); });
  }

  // Rounding takes e slowly away from the residual of z, and a very large cost shows that.
  double true_objective() const { return team_.sum(solve::objective(rows_, given_, z_)); }

  // The dual objective if d balanced. It is no bound, but says when one is worth seeking.
  double estimate() const {
    return state_.rho * total([&](int row) {
             return problem_.scale(row) * clamped(row, balanced_[row]) * residual_[row];
           });
  }

  // Narrowing the box loses about the margin times the sum of D |e|, and that may be a fifth of the gap.
  double bound(double gap) {
    const double size = total([&](int row) { return problem_.scale(row) * std::abs(residual_[row]); });
    const double margin = size > 0 ? gap / 5 * objective() / size : 0;
    std::vector<double> dual = balanced_;
    for (double& value : dual) value *= state_.rho;
    return dual_bound(problem_, std::move(dual), residual_, margin, team_);
  }

 private:
  double clamped(int row, double v) const {
    return std::clamp(v * state_.rho, problem_.lowest(row), problem_.highest(row)) / state_.rho;
  }
  double reflected(int row) const { return state_.v[row] - 2 * clamped(row, state_.v[row]); }
  double step(int row) const {
    return residual_[row] - state_.v[row] + clamped(row, state_.v[row]);
  }

  double total(const auto& term) const {
    double sum = 0;
    for (int row = 0; row < problem_.size(); ++row) sum += term(row);
    return team_.sum(sum);
  }

  void move(const std::vector<double>& change) {
    for (std::size_t unknown = 0; unknown < z_.size(); ++unknown) z_[unknown] += change[unknown];
  }

  void restart() {
    std::array squares{0.0, 0.0};
    auto& [dual, primal] = squares;
    for (int row = 0; row < problem_.size(); ++row) {
      const double v = state_.v[row] += step(row);
      const double dual_part = clamped(row, v) - clamped(row, anchor_[row]);
      dual += problem_.scale(row) * dual_part * dual_part;
      primal += problem_.scale(row) * std::pow(v - anchor_[row] - dual_part, 2);
    }
    team_.add_up(squares);
    const double factor =
        dual + primal > 0 ? std::clamp(std::pow(dual / primal, 0.25), 0.25, 4.0) : 1;
    for (int row = 0; row < problem_.size(); ++row)
      state_.v[row] += clamped(row, state_.v[row]) * (1 / factor - 1);
    state_.rho *= factor;
    anchor_ = state_.v;
    restarts_ = {};
  }

  const Rows& rows_;
  const Problem& given_;
  ScaledProblem problem_;
  const Team& team_;
  std::vector<double> z_;
  std::vector<double> residual_;  // e
  std::vector<double> balanced_;  // e - (r - d/rho)
  State state_;
  std::vector<double> anchor_;
  RestartRule restarts_;
};

class Admm final : public Engine {
 public:
  Admm(const LocalRows& local, NormalEquations& equations, const Team& team)
      : local_(local), equations_(equations), team_(team) {}

  void solve(std::span<const Problem> problems, const Goal& goal,
             std::span<Solution> solutions) override {
    const Problem& problem = problems.front();
    const auto [fingerprint, data_cost] = summarise(problem);
    Iteration iteration(local_, problem, equations_, team_);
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
    for (std::size_t k = 0; k < local_.original.size(); ++k)
      solution.z[local_.original[k]] = iteration.z()[k];
    if (starts_.size() == kStartsKept) starts_.pop_front();
    if (solution.status == Status::optimal) starts_.push_back({fingerprint, iteration.state()});
  }

 private:
  struct Start {
    double fingerprint;
    State state;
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
  static Solution run(Iteration& iteration, const Goal& goal, double negligible) {
    Solution solution;
    const int limit = goal.max_iterations.value_or(kMostIterations);
    double bound = 0;
    int spoilt = 0;
    for (int count = 1, next_bound = 1;; ++count) {
      iteration.fit();
      solution.iterations = count;
      solution.objective = iteration.objective();
      const auto gap_to = [&](double value) {
        return (solution.objective - value) / std::max(solution.objective, negligible);
      };
      const bool last = count >= limit ||
                        !std::isfinite(solution.objective);
      if (last || (count >= next_bound && gap_to(iteration.estimate()) <= goal.gap)) {
        bound = std::max(bound, iteration.bound(goal.gap));
        next_bound = count + std::max(15, count / 8);
      }
      if (last || gap_to(bound) <= goal.gap) {
solution.objective = iteration.true_objective();
solution.gap = std::max(gap_to(bound), 0.0);
if (last || solution.gap <= goal.gap) break;
 if (++spoilt == kPatience) break;}
      iteration.advance(count);
    }
    const bool at_limit = solution.iterations == limit;
 solution.status = solution.gap <= goal.gap ? Status::optimal : at_limit ? Status::iteration_limit : Status::stalled;
    return solution;
  }

  const LocalRows& local_;
  NormalEquations& equations_;
  const Team& team_;
  std::deque<Start> starts_;
};

}  // namespace

std::unique_ptr<Engine> make_admm_engine(const LocalRows& local, NormalEquations& equations,
                                         const Team& team) {
  return std::make_unique<Admm>(local, equations, team);
}

}  // namespace marzipan::solve
