// Every back end, against optima that are known without it.

#include <limits>

#include "marzipan/error.hpp"
#include "solve/back_ends.hpp"
#include "solve/problems.hpp"

namespace marzipan::testing {
namespace {

using solve::Problem;
using solve::Rows;
using solve::Solution;

struct Case {
  Rows rows;
  Problem problem;

  explicit Case(int unknowns) {
    rows.unknowns = unknowns;
    problem.start.assign(unknowns, 0);
  }

  void add(std::initializer_list<solve::Term> row, double target, double above, double below) {
    rows.add(row);
    problem.target.push_back(target);
    problem.above.push_back(above);
    problem.below.push_back(below);
  }
};

// The objective is that of z, and the gap leads from it to a true lower bound.
void check_honest(const Case& given, const Solution& solution, double optimum, double rounding) {
  const double cost = cost_at(given.rows, given.problem, solution.z);
  CHECK(solution.objective == near(cost, rounding));
  CHECK(cost >= optimum * (1 - 1e-12));
  CHECK(cost * (1 - solution.gap) <= optimum * (1 + rounding));
}

// `z` gives the first few unknowns, where the optimum settles them.
void check_optimum(const Case& given, double optimum, const std::vector<double>& z = {},
                   const std::vector<BackEnd>& back_ends = all_back_ends()) {
  for (const BackEnd& back_end : back_ends) {
    CAPTURE(back_end.name);
    const Solution solution = back_end.solve(given.rows, given.problem);
    CHECK(solution.status == Status::optimal);
    CHECK(solution.gap <= back_end.goal().gap);
    CHECK(all_finite(solution.z));
    check_honest(given, solution, optimum, back_end.rounding());
    for (std::size_t j = 0; j < z.size(); ++j) {
      CHECK(std::abs(solution.z[j] - z[j]) < 100 * back_end.goal().gap);
    }
  }
}

// Some optimum of a problem in two unknowns fits two rows exactly.
double best_vertex(const Case& given) {
  double best = std::numeric_limits<double>::infinity();
  for (int i = 0; i < given.rows.size(); ++i) {
    for (int k = 0; k < i; ++k) {
      const auto a = given.rows[i];
      const auto b = given.rows[k];
      const double p = given.problem.target[i];
      const double q = given.problem.target[k];
      const double determinant = a[0].value * b[1].value - a[1].value * b[0].value;
      const std::vector z{(p * b[1].value - q * a[1].value) / determinant,
                          (q * a[0].value - p * b[0].value) / determinant};
      best = std::min(best, cost_at(given.rows, given.problem, z));
    }
  }
  return best;
}

// Builds a problem around a chosen z. The random rows pull on each unknown, and its own row, which
// z fits exactly, costs enough to hold it: so z meets the conditions for an optimum.
std::pair<Case, double> planted(const Shape& shape, Random& random) {
  Case given(shape.unknowns);
  given.rows = random_rows(shape, random);
  Problem& problem = given.problem = random_problem(given.rows, random);
  const std::vector z(problem.target.begin(), problem.target.begin() + shape.unknowns);
  std::vector<double> pull(shape.unknowns, 0);
  for (int row = shape.unknowns; row < given.rows.size(); ++row) {
    const bool under = solve::residual(given.rows, problem, z, row) > 0;
    for (const solve::Term& term : given.rows[row]) {
      pull[term.unknown] += term.value * (under ? problem.above[row] : -problem.below[row]);
    }
  }
  for (int j = 0; j < shape.unknowns; ++j) {
    (pull[j] > 0 ? problem.below[j] : problem.above[j]) += std::abs(pull[j]);
  }
  return {given, cost_at(given.rows, problem, z)};
}

TEST_CASE("a weighted median") {
  Case given(1);
  for (const double target : {1, 2, 4, 8}) given.add({{0, 1}}, target, 1, 1);
  given.add({{0, 1}}, 16, 3, 3);
  check_optimum(given, 7 + 6 + 4 + 3 * 8, {8});
}

TEST_CASE("lopsided costs give a quantile") {
  Case given(1);
  for (int target = 1; target <= 9; ++target) given.add({{0, 1}}, target, 0.75, 0.25);
  check_optimum(given, 0.25 * 21 + 0.75 * 3, {7});
}

TEST_CASE("of many optima, the central one is returned") {
  Case given(1);
  given.add({{0, 1}}, 2, 1, 1);
  given.add({{0, 1}}, 6, 1, 1);
  check_optimum(given, 4);
  for (const BackEnd& back_end : all_back_ends()) {
    CAPTURE(back_end.name);
    CHECK(std::abs(back_end.solve(given.rows, given.problem).z[0] - 4) < 1);
  }
}

TEST_CASE("quantile regressions reach the best of all their vertices") {
  Random random(1);
  for (int trial = 0; trial < 30; ++trial) {
    CAPTURE(trial);
    Case given(2);
    for (int row = 0; row < 5 + trial; ++row) {
      given.add({{0, 1}, {1, random.uniform(-2, 2)}}, random.uniform(-3, 3), random.uniform(0.1, 2),
                random.uniform(0.1, 2));
    }
    check_optimum(given, best_vertex(given));
  }
}

TEST_CASE("a one-sided row costs nothing on its other side") {
  Case given(2);
  given.add({{0, 1}}, 5, 1, 1);
  given.add({{0, 1}}, 3, 0, 4);  // holds z0 down to 3
  given.add({{1, 1}}, 5, 1, 1);
  given.add({{1, 1}}, 3, 4, 0);  // z1 is above 3 already
  check_optimum(given, 2, {3, 5});
}

TEST_CASE("the target of a row that costs nothing is ignored") {
  for (const double ignored : {0.0, 1e300, kMissing}) {
    CAPTURE(ignored);
    Case given(1);
    for (const double target : {1, 2, 4}) given.add({{0, 1}}, target, 1, 1);
    given.add({{0, 1}}, ignored, 0, 0);
    for (const BackEnd& back_end : all_back_ends()) {
      CAPTURE(back_end.name);
      const Solution solution = back_end.solve(given.rows, given.problem);
      CHECK(solution.status == Status::optimal);
      CHECK(solution.objective == near(3, 2 * back_end.goal().gap));
    }
  }
}

TEST_CASE("an unknown in no row stays at its start, and one in free rows stays finite") {
  Case given(3);
  given.problem.start = {7, 0, 0};
  for (const double target : {1, 2, 4}) given.add({{1, 1}}, target, 1, 1);
  given.add({{1, 1}, {2, 1}}, 9, 0, 0);
  check_optimum(given, 3, {7, 2});
}

TEST_CASE("unknowns that only ever appear together do no harm") {
  Case given(4);
  for (const double target : {1, 2, 4}) {
    given.add({{0, 1}, {1, 1}}, target, 1, 1);
    given.add({{1, 1}, {2, -2}, {3, 0.5}}, 3 * target, 1, 1);
  }
  check_optimum(given, 3 + 9);
}

TEST_CASE("planted optima are found, whatever the units") {
  Random random(2);
  for (const Shape& shape : {Shape{13, 3, 13}, Shape{90, 6, 90}, Shape{301, 4, 15, true}}) {
    const auto [plain, optimum] = planted(shape, random);
    for (const double unit : {1.0, 1e-4, 1e4}) {
      CAPTURE(shape.unknowns);
      CAPTURE(unit);
      Case given = plain;
      for (double& target : given.problem.target) target *= unit;
      check_optimum(given, optimum * unit);
      for (double& cost : given.problem.above) cost *= unit;
      for (double& cost : given.problem.below) cost *= unit;
      check_optimum(given, optimum * unit * unit);
    }
  }
}

TEST_CASE("the gap is a true bound at loose goals too") {
  Random random(3);
  for (int trial = 0; trial < 10; ++trial) {
    const auto [given, optimum] = planted({5 + 9 * trial, 4, 10}, random);
    for (const BackEnd& back_end : all_back_ends()) {
      for (const double gap : {1e-2, 1e-3}) {
        INFO(back_end.name, ", trial ", trial, ", gap ", gap);
        const Solution solution = back_end.make(given.rows, 1)->solve_one(given.problem, {gap});
        CHECK(solution.gap <= gap);
        check_honest(given, solution, optimum, back_end.rounding());
      }
    }
  }
}

TEST_CASE("a solve cut short says so, and gives its point and gap") {
  Random random(4);
  const auto [given, optimum] = planted({60, 4, 10}, random);
  for (const BackEnd& back_end : all_back_ends()) {
    CAPTURE(back_end.name);
    const solve::Goal goal{.gap = back_end.goal().gap, .max_iterations = 2};
    const Solution solution = back_end.make(given.rows, 1)->solve_one(given.problem, goal);
    CHECK(solution.status == Status::iteration_limit);
    CHECK(solution.iterations == 2);
    CHECK(solution.gap > goal.gap);
    check_honest(given, solution, optimum, back_end.rounding());
  }
}

TEST_CASE("an unknown solver is refused, with the list") {
  CHECK_THROWS_WITH_AS(solve::make_solver(Case(1).rows, {.name = "simplex"}),
                       doctest::Contains("lanes, cholmod"), InputError);
}

}  // namespace
}  // namespace marzipan::testing
