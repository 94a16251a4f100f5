#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "solve/batch_solver.hpp"
#include "solve/split_solver.hpp"
#include "support/build.hpp"
#include "support/numbers.hpp"

namespace marzipan::testing {

struct BackEnd {
  std::string name;
  bool rough;
  std::function<std::unique_ptr<solve::Solver>(const solve::Rows&, int threads)> make;

  // The tightest goal that it is meant for, and the share by which its sums may be off.
  solve::Goal goal() const { return {.gap = rough ? 1e-4 : 1e-8}; }
  double rounding() const { return rough ? 1e-5 : 1e-10; }

  solve::Solution solve(const solve::Rows& rows, const solve::Problem& problem) const {
    return make(rows, 1)->solve_one(problem, goal());
  }
};

// As the methods get them, with the cap on costs.
inline std::vector<BackEnd> named_back_ends() {
  const auto named = [](const char* name, bool tuning) {
    return BackEnd{std::string(name) + (tuning ? ", for tuning" : ""), tuning,
                   [=](const solve::Rows& rows, int threads) {
                     return solve::make_solver(
                         rows, {.name = name, .rough = tuning, .many = tuning, .threads = threads});
                   }};
  };
  const auto split = [](const char* name, bool rough) {
    return BackEnd{name, rough, [=](const solve::Rows& rows, int) {
                     return std::make_unique<SplitSolver>(rows, name);
                   }};
  };
  std::vector all{named("cholmod", false), named("lanes", false), named("lanes", true)};
  if (kHasPetsc) all.insert(all.end(), {split("petsc", false), split("admm", true)});
  return all;
}

inline BackEnd lanes_back_end(solve::Layout layout, solve::Precision precision) {
  const bool rough = precision == solve::Precision::single;
  const std::string name = layout == solve::Layout::batched ? "batched" : "unbatched";
  return {name + (rough ? ", single" : ", full"), rough, [=](const solve::Rows& rows, int threads) {
            return solve::make_lanes_solver(rows, {.threads = threads}, layout, precision);
          }};
}

inline std::vector<BackEnd> lanes_back_ends() {
  std::vector<BackEnd> back_ends;
  for (const auto layout : {solve::Layout::batched, solve::Layout::unbatched}) {
    for (const auto precision : {solve::Precision::single, solve::Precision::full}) {
      back_ends.push_back(lanes_back_end(layout, precision));
    }
  }
  return back_ends;
}

inline std::vector<BackEnd> all_back_ends() {
  std::vector<BackEnd> back_ends = named_back_ends();
  for (const BackEnd& back_end : lanes_back_ends()) back_ends.push_back(back_end);
  return back_ends;
}

inline std::vector<solve::Solution> solve_all(solve::Solver& solver,
                                              const std::vector<solve::Problem>& problems,
                                              const solve::Goal& goal) {
  std::vector<solve::Solution> solutions(problems.size());
  solver.solve(
      problems.size(), goal, [&](std::size_t i, solve::Problem& posed) { posed = problems[i]; },
      [&](std::size_t i, const solve::Solution& solution) { solutions[i] = solution; });
  return solutions;
}

}  // namespace marzipan::testing
