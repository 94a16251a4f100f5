#pragma once

// Every L1 method here is one problem:
//
//   minimise  sum_i above_i max(r_i, 0) + below_i max(-r_i, 0),   where r = target - R z.
//
// Weights, penalties and held-out cells change only the costs, so many problems share one R.

#include <initializer_list>
#include <optional>
#include <span>
#include <vector>

#include "marzipan/smooth.hpp"

namespace marzipan::solve {

// With `squared`, each max() above is squared. That is for the comparison with least squares.
enum class Loss { absolute, squared };

struct Term {
  int unknown;
  double value;
};

// Where an unknown lies on a plane, if rows join only unknowns that lie close together.
struct Site {
  int x;
  int y;
};

// R, row by row. No row names an unknown twice.
struct Rows {
  int unknowns = 0;
  std::vector<int> starts{0};
  std::vector<Term> terms = {};
  std::vector<Site> sites = {};  // one for each unknown, or none; they give a sparser factor

  // Empty, unless the problem is split among ranks. Then each unknown has an owner, and a rank
  // holds only the rows whose first unknown it owns.
  std::vector<int> owners = {};
  int rank = 0;

  int size() const { return static_cast<int>(starts.size()) - 1; }

  std::span<const Term> operator[](int row) const {
    return {terms.data() + starts[row], terms.data() + starts[row + 1]};
  }

  bool holds_rows_of(int unknown) const { return owners.empty() || owners[unknown] == rank; }

  // Passes over a row that is another rank's.
  void add(std::span<const Term> row) {
    if (!row.empty() && !holds_rows_of(row.front().unknown)) return;
    terms.insert(terms.end(), row.begin(), row.end());
    starts.push_back(static_cast<int>(terms.size()));
  }
  void add(std::initializer_list<Term> row) { add(std::span(row.begin(), row.size())); }
};

struct Problem {
  std::vector<double> target;  // one for each row; the fit ignores it where both costs are 0
  std::vector<double> above;
  std::vector<double> below;
  std::vector<double> start;        // a guess at z; a close one saves iterations
  std::vector<double> scored = {};  // to differentiate: each row's weight in the score, sum |r|
};

struct Solution {
  std::vector<double> z;
  double objective = 0;
  double gap = 0;  // (objective - dual bound) / objective
  int iterations = 0;
  Status status = Status::optimal;
  // From a solver that differentiates: the score's derivative by the log of each row's costs. The
  // objective is then the score, and the gap is the last step as a share of it.
  std::vector<double> slopes = {};
};

// When to stop.
struct Goal {
  double gap = 1e-8;
  std::optional<int> max_iterations = {};  // by default, far more than the solver should need
  double barrier = 0;  // to differentiate: the width by which the corner of each cost is rounded
  // Aims just inside the gap. That takes a few more steps, whose equations keep more digits.
  bool gently = false;
};

inline double residual(const Rows& rows, const Problem& problem, std::span<const double> z,
                       int row) {
  double value = problem.target[row];
  for (const Term& term : rows[row]) value -= term.value * z[term.unknown];
  return value;
}

inline double objective(const Rows& rows, const Problem& problem, std::span<const double> z) {
  double sum = 0;
  for (int row = 0; row < rows.size(); ++row) {
    if (problem.above[row] + problem.below[row] == 0) continue;
    const double r = residual(rows, problem, z, row);
    sum += r > 0 ? problem.above[row] * r : -problem.below[row] * r;
  }
  return sum;
}

}  // namespace marzipan::solve
