#pragma once

#include <limits>

#include "core/team.hpp"
#include "solve/problem.hpp"

namespace marzipan::solve {

// How far a point is from the optimum.
struct Standing {
  double objective = 0;
  double gap = 0;            // absolute
  double infeasibility = 0;  // of the dual point, relative; the gap is a bound only if it is small
};

// Data that fit exactly have an optimum of 0, so a gap is a share of the objective or of this,
// whichever is larger: a millionth of the cost of the targets themselves.
double negligible_objective(const Problem& problem, const Team& team);

// Decides when one problem's iteration ends, and how.
class StoppingRule {
 public:
  StoppingRule() = default;  // of an empty lane
  StoppingRule(const Problem& problem, const Goal& goal, const Team& team);

  bool finished() const { return finished_; }

  // Whether the end is near enough to pay for measuring each point.
  bool measuring() const { return measuring_ && !finished_; }

  // Starts an iteration, with the estimate that came free with its point.
  void begin(int iteration, const Standing& estimate);

  // Updates the solution, and says whether to put this point's z in it as the best so far.
  bool record(const Standing& measure, Solution& solution);

 private:
  static constexpr double kNever = std::numeric_limits<double>::infinity();

  double relative_gap(const Standing& standing) const;

  double gap_ = 0;
  int max_iterations_ = 0;
  double negligible_ = 0;
  double least_estimate_ = kNever;
  double least_error_ = kNever;
  int iteration_ = 0;
  int last_progress_ = 0;
  bool measuring_ = false;
  bool exhausted_ = false;  // the estimate is far past the goal, so what is left is rounding error
  bool finished_ = true;
};

// Entries of the factor decay towards zero, and some processors take a hundred times longer over
// denormal numbers. While this lives, they count as zero.
class FlushDenormals {
 public:
  FlushDenormals();
  ~FlushDenormals();
  FlushDenormals(const FlushDenormals&) = delete;
  FlushDenormals& operator=(const FlushDenormals&) = delete;

 private:
  [[maybe_unused]] unsigned saved_ = 0;
};

}  // namespace marzipan::solve
