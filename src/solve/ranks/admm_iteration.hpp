#pragma once

// ADMM on r = target - R z, with penalty rho D on the difference. It is written for one variable in
// each row, v = r + d/rho, from which d/rho is v clamped to the dual box over rho, and r is the
// rest:
//
//   e = target - R z, for the z that brings e nearest to r - d/rho;      v += 2 (e - r).
//
// That z needs R'DR alone, whatever rho is, so one factorisation serves. The 2 is the most that a
// step can be over-relaxed. It converges because the k-th step after a restart is then pulled 1/(k
// + 1) of the way back to where it restarted (Halpern's iteration, as in the HPR-LP of Chen, Sun,
// Yuan, Zhang and Zhao). At each restart, rho moves towards the ratio of the distances that d and r
// have gone.

#include <array>
#include <cmath>

#include "solve/ranks/dual_bound.hpp"

namespace marzipan::solve {

// Where a solve stands. The box of d does not change with the penalties, so it suits others too.
struct AdmmState {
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

// Every call is collective.
class AdmmIteration {
 public:
  AdmmIteration(const Problem& problem, NormalEquations& equations, const Team& team)
      : rows_(equations.rows()),
        given_(problem),
        problem_(rows_, problem, equations),
        team_(team),
        residual_(problem_.size()),
        balanced_(problem_.size()) {
    for (const int unknown : equations.original()) z_.push_back(problem.start[unknown]);
    for (int row = 0; row < problem_.size(); ++row) {
      if (problem_.scale(row) > 0) residual_[row] = residual(rows_, problem, z_, row);
    }
  }

  const std::vector<double>& z() const { return z_; }
  const AdmmState& state() const { return state_; }

  void start_from(const AdmmState& state) { anchor_ = (state_ = state).v; }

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

  // Narrowing the box loses about the margin times the sum of D |e|, and that may be a fifth of the
  // gap.
  double bound(double gap) {
    const double size =
        total([&](int row) { return problem_.scale(row) * std::abs(residual_[row]); });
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
  AdmmState state_;
  std::vector<double> anchor_;
  RestartRule restarts_;
};

}  // namespace marzipan::solve
