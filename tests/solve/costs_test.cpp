// Costs too far apart for the normal equations.

#include "solve/back_ends.hpp"
#include "solve/problems.hpp"

namespace marzipan::testing {
namespace {

constexpr int kPoints = 21;

// One unknown for each target, and a cost on the difference between neighbours.
std::pair<solve::Rows, solve::Problem> chain(double link_cost) {
  solve::Rows rows;
  solve::Problem problem;
  rows.unknowns = kPoints;
  for (int j = 0; j < kPoints; ++j) {
    rows.add({{j, 1}});
    problem.target.push_back(1 + j * 8 % kPoints);  // 1 to 21, shuffled
  }
  for (int j = 1; j < kPoints; ++j) rows.add({{j - 1, 1}, {j, -1}});
  problem.target.resize(rows.size(), 0);
  problem.above.assign(kPoints, 1);
  problem.above.resize(rows.size(), link_cost);
  problem.below = problem.above;
  problem.start.assign(kPoints, 0);
  return {rows, problem};
}

TEST_CASE("huge costs hold their rows at zero, and the gap is for the true costs") {
  for (const double link_cost : {1e2, 1e4, 1e8, 1e15, 1e30}) {
    const auto [rows, problem] = chain(link_cost);
    for (const BackEnd& back_end : named_back_ends()) {
      INFO(back_end.name, ", cost ", link_cost);
      const solve::Solution solution = back_end.make(rows, 1)->solve_one(
          problem, {.gap = back_end.goal().gap, .max_iterations = 1000});
      for (const double value : solution.z) CHECK(std::abs(value - 11) < 0.05);
      const double cost = cost_at(rows, problem, solution.z);
      CHECK(solution.objective == near(cost, back_end.rounding()));
      CHECK(cost * (1 - solution.gap) <= 110 * (1 + back_end.rounding()));
      CHECK((solution.status == Status::optimal) == (solution.gap <= back_end.goal().gap));
      if (link_cost <= 1e4) CHECK(solution.status == Status::optimal);
    }
  }
}

TEST_CASE("a cap that would change the answer is lifted") {
  // The row that holds z at 0 has a small coefficient, so it needs all of its cost to do so.
  solve::Rows rows;
  rows.unknowns = 1;
  rows.add({{0, 1}});
  rows.add({{0, 1e-4}});
  const solve::Problem problem{{5, 0}, {1, 1e5}, {1, 1e5}, {0}};
  for (const BackEnd& back_end : named_back_ends()) {
    CAPTURE(back_end.name);
    const solve::Solution solution = back_end.solve(rows, problem);
    CHECK(solution.status == Status::optimal);
    CHECK(std::abs(solution.z[0]) < 1e-3);
    CHECK(solution.objective == near(5, 2 * back_end.goal().gap));
  }
}

}  // namespace
}  // namespace marzipan::testing
