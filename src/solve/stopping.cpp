#include "solve/stopping.hpp"

#include <algorithm>
#include <cmath>

#ifdef __SSE2__
#include <pmmintrin.h>
#endif

namespace marzipan::solve {
namespace {

constexpr int kMostIterations = 200;
constexpr int kPatience = 6;        // iterations without progress that make a stall
constexpr double kProgress = 0.95;  // the error must fall to this share of its least
constexpr double kExhausted = 0.01;

// R'd loosens the bound by its product with the way still to go. That way is a small share of a
// typical residual, which is what the infeasibility is measured against.
constexpr double kInfeasibilityWeight = 0.03;

}  // namespace

double negligible_objective(const Problem& problem, const Team& team) {
  double size = 0;
  for (std::size_t row = 0; row < problem.target.size(); ++row) {
    const double cost = problem.above[row] + problem.below[row];
    if (cost > 0) size += cost * std::abs(problem.target[row]);
  }
  return std::max(1e-6 * team.sum(size), 1e-20);
}

StoppingRule::StoppingRule(const Problem& problem, const Goal& goal, const Team& team)
    : gap_(goal.gap),
      max_iterations_(goal.max_iterations.value_or(kMostIterations)),
      negligible_(negligible_objective(problem, team)),
      finished_(false) {}

double StoppingRule::relative_gap(const Standing& standing) const {
  return standing.gap / std::max(standing.objective, negligible_);
}

void StoppingRule::begin(int iteration, const Standing& estimate) {
  iteration_ = iteration;
  exhausted_ = !(relative_gap(estimate) > kExhausted * gap_);
  if (measuring_) return;
  if (estimate.gap < kProgress * least_estimate_) {
    least_estimate_ = estimate.gap;
    last_progress_ = iteration;
  }
  measuring_ = !(relative_gap(estimate) > gap_) || iteration >= max_iterations_ ||
               iteration - last_progress_ >= kPatience;
}

bool StoppingRule::record(const Standing& measure, Solution& solution) {
  double error = std::max(relative_gap(measure), kInfeasibilityWeight * measure.infeasibility);
  if (!std::isfinite(error + measure.objective + measure.infeasibility)) error = kNever;
  if (error < kProgress * least_error_) last_progress_ = iteration_;
  const bool best = error < least_error_ || std::isinf(least_error_);
  if (best) {
    least_error_ = error;
    solution.objective = measure.objective;
    solution.gap = error;
  }
  const bool stuck = exhausted_ || iteration_ - last_progress_ >= kPatience;
  finished_ = error <= gap_ || stuck || iteration_ >= max_iterations_;
  solution.iterations = iteration_;
  solution.status = error <= gap_ ? Status::optimal
                    : stuck       ? Status::stalled
                                  : Status::iteration_limit;
  return best;
}

#ifdef __SSE2__
FlushDenormals::FlushDenormals() : saved_(_mm_getcsr()) {
  _mm_setcsr(saved_ | _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON);
}
FlushDenormals::~FlushDenormals() { _mm_setcsr(saved_); }
#else
FlushDenormals::FlushDenormals() = default;
FlushDenormals::~FlushDenormals() = default;
#endif

}  // namespace marzipan::solve
