#pragma once

#include <set>
#include <vector>

#include "solve/problem.hpp"
#include "support/numbers.hpp"

namespace marzipan::testing {

// The objective, worked out without the solver's help.
inline double cost_at(const solve::Rows& rows, const solve::Problem& problem,
                      const std::vector<double>& z) {
  double sum = 0;
  for (int row = 0; row < rows.size(); ++row) {
    double r = problem.target[row];
    for (const solve::Term& term : rows[row]) r -= term.value * z.at(term.unknown);
    sum += problem.above[row] * std::max(r, 0.0) + problem.below[row] * std::max(-r, 0.0);
  }
  return sum;
}

struct Shape {
  int unknowns;
  int terms;  // the most in a row
  int reach;  // how far apart the unknowns of a row may be numbered
  bool with_sites = false;
};

// Row j is unknown j alone; twice as many random rows follow.
inline solve::Rows random_rows(const Shape& shape, Random& random) {
  solve::Rows rows;
  rows.unknowns = shape.unknowns;
  for (int j = 0; j < shape.unknowns; ++j) {
    rows.add({{j, 1}});
    if (shape.with_sites) rows.sites.push_back({j / 7, j % 7});
  }
  for (int row = 0; row < 2 * shape.unknowns; ++row) {
    const int first = random.below(shape.unknowns);
    std::set<int> used;
    std::vector<solve::Term> terms;
    for (int k = 0; k < shape.terms; ++k) {
      const int unknown = (first + random.below(shape.reach)) % shape.unknowns;
      if (used.insert(unknown).second) terms.push_back({unknown, random.uniform(-2, 2)});
    }
    rows.add(terms);
  }
  return rows;
}

// A square surface: a row for each cell, and then its second differences either way.
inline solve::Rows square_rows(int side) {
  solve::Rows rows{.unknowns = side * side};
  for (int cell = 0; cell < rows.unknowns; ++cell) {
    rows.add({{cell, 1}});
    rows.sites.push_back({cell / side, cell % side});
  }
  for (const int step : {1, side}) {
    for (int cell = 0; cell + 2 * step < rows.unknowns; ++cell) {
      if (step == side || cell % side + 2 < side)
        rows.add({{cell, 1}, {cell + step, -2}, {cell + 2 * step, 1}});
    }
  }
  return rows;
}

// Lopsided costs. Past the rows that hold each unknown, some are one-sided and some are free.
inline solve::Problem random_problem(const solve::Rows& rows, Random& random) {
  solve::Problem problem;
  problem.start.assign(rows.unknowns, 0);
  for (int row = 0; row < rows.size(); ++row) {
    const int kind = row < rows.unknowns ? -1 : random.below(10);
    problem.target.push_back(random.uniform(-3, 3));
    problem.above.push_back(kind == 0 || kind == 2 ? 0 : random.uniform(0.1, 2));
    problem.below.push_back(kind == 1 || kind == 2 ? 0 : random.uniform(0.1, 2));
  }
  return problem;
}

}  // namespace marzipan::testing
