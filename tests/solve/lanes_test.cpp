// The SIMD solver on every instruction set that this machine can run.

#include <hwy/targets.h>

#include "solve/back_ends.hpp"
#include "solve/problems.hpp"

namespace marzipan::testing {
namespace {

using solve::Problem;
using solve::Rows;
using solve::Solution;

void use_targets(std::int64_t targets) {
  hwy::SetSupportedTargetsForTest(targets);
  hwy::GetChosenTarget().DeInit();
}

void on_every_target(const std::function<void()>& test) {
  struct Restore {
    ~Restore() { use_targets(0); }
  } restore;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    INFO("target ", std::string(hwy::TargetName(target)));
    use_targets(target);
    test();
  }
}

std::vector<Problem> random_problems(const Rows& rows, int count, Random& random) {
  std::vector<Problem> problems(count);
  for (Problem& problem : problems) problem = random_problem(rows, random);
  return problems;
}

bool identical(const Solution& a, const Solution& b) {
  return same_bits(a.z, b.z) && same_bits({a.objective, a.gap}, {b.objective, b.gap}) &&
         a.iterations == b.iterations && a.status == b.status;
}

// Single precision has no number this large.
Problem beyond_single_precision(Problem problem) {
  for (double& target : problem.target) target *= 1e40;
  return problem;
}

// Straight from an engine, so that no second attempt in full precision can hide a faulty kernel.
std::vector<Solution> engine_solutions(const Rows& rows, const std::vector<Problem>& problems,
                                       solve::Layout layout, const solve::Goal& goal) {
  const auto single = solve::Precision::single;
  const int padding = layout == solve::Layout::batched ? 1 : solve::simd_lanes(single);
  const solve::Analysis analysis(rows, {.padding = padding});
  const auto engine = solve::make_lanes_engine(analysis, layout, single);
  std::vector<Solution> solutions(problems.size());
  for (std::size_t i = 0; i < problems.size(); ++i) {
    engine->solve({&problems[i], 1}, goal, {&solutions[i], 1});
  }
  return solutions;
}

void check_agreement(const Rows& rows, const std::vector<Problem>& problems,
                     const std::vector<Solution>& solutions, const std::vector<Solution>& plain,
                     double gap) {
  for (std::size_t i = 0; i < problems.size(); ++i) {
    CAPTURE(i);
    CHECK(solutions[i].status == Status::optimal);
    CHECK(cost_at(rows, problems[i], solutions[i].z) == near(plain[i].objective, 1.1 * gap));
  }
}

TEST_CASE("each target is really the one that runs") {
  on_every_target([] {
    const std::int64_t target = hwy::SupportedTargets();
    const int lanes = solve::simd_lanes(solve::Precision::full);
    if (target == HWY_AVX3) CHECK(lanes == 8);
    if (target == HWY_AVX2) CHECK(lanes == 4);
    if (target != HWY_AVX3 && target != HWY_AVX3_DL && target != HWY_AVX2) CHECK(lanes <= 2);
  });
}

TEST_CASE("lanes agrees with cholmod on random problems of awkward sizes") {
  // Those whose reach is their size fill in, and give supernodes wider than any panel.
  const std::vector<Shape> shapes{
      {1, 1, 1},        {2, 2, 2},     {3, 2, 3, true},   {7, 7, 7},      {17, 9, 17},
      {33, 3, 5, true}, {49, 20, 49},  {65, 30, 65},      {131, 12, 131}, {150, 5, 150, true},
      {257, 3, 9},      {257, 2, 257}, {401, 5, 22, true}};
  Random random(1);
  for (const Shape& shape : shapes) {
    INFO(shape.unknowns, " unknowns, reach ", shape.reach);
    const Rows rows = random_rows(shape, random);
    const std::vector<Problem> problems = random_problems(rows, 3, random);
    const auto plain = solve_all(*solve::make_solver(rows, {.name = "cholmod"}), problems, {});
    for (const Solution& solution : plain) CHECK(solution.status == Status::optimal);
    on_every_target([&] {
      for (const BackEnd& back_end : lanes_back_ends()) {
        CAPTURE(back_end.name);
        const auto solutions = solve_all(*back_end.make(rows, 1), problems, back_end.goal());
        check_agreement(rows, problems, solutions, plain, back_end.goal().gap);
      }
      for (const auto layout : {solve::Layout::batched, solve::Layout::unbatched}) {
        INFO("single precision alone, layout ", static_cast<int>(layout));
        const auto solutions = engine_solutions(rows, problems, layout, {.gap = 1e-3});
        check_agreement(rows, problems, solutions, plain, 1e-3);
      }
    });
  }
}

TEST_CASE("what single precision cannot solve is solved in full") {
  Random random(2);
  const Rows rows = random_rows({40, 4, 12}, random);
  const Problem problem = random_problem(rows, random);
  const double optimum =
      solve::make_solver(rows, {.name = "cholmod"})->solve_one(problem).objective;
  const Problem huge = beyond_single_precision(problem);
  for (const auto layout : {solve::Layout::batched, solve::Layout::unbatched}) {
    REQUIRE(engine_solutions(rows, {huge}, layout, {.gap = 1e-4})[0].status != Status::optimal);
    const Solution solution = lanes_back_end(layout, solve::Precision::single).solve(rows, huge);
    CHECK(solution.status == Status::optimal);
    CHECK(solution.objective == near(1e40 * optimum, 2e-4));
  }
}

TEST_CASE("no answer depends on the threads, the lane or the rest of the batch") {
  constexpr int kBroken = 5;
  Random random(3);
  const Rows rows = random_rows({53, 4, 16, true}, random);
  std::vector<Problem> problems = random_problems(rows, 37, random);
  problems[kBroken].target.assign(rows.size(), kMissing);
  for (const int i : {2, 9, 20}) problems[i] = beyond_single_precision(problems[i]);
  problems[11].target.back() = 0;  // so that the cap on costs applies
  problems[11].above.back() = problems[11].below.back() = 1e12;
  const std::vector reversed(problems.rbegin(), problems.rend());

  on_every_target([&] {
    for (const BackEnd& back_end : all_back_ends()) {
      if (back_end.name == "petsc" || back_end.name == "admm") continue;  // they have no batches
      CAPTURE(back_end.name);
      const auto together = solve_all(*back_end.make(rows, 1), problems, back_end.goal());
      const auto threaded = solve_all(*back_end.make(rows, 3), reversed, back_end.goal());
      for (std::size_t i = 0; i < problems.size(); ++i) {
        CAPTURE(i);
        if (i == kBroken) {
          CHECK(together[i].status != Status::optimal);
          continue;
        }
        const Solution alone = back_end.solve(rows, problems[i]);
        CHECK(all_finite(alone.z));
        CHECK(identical(together[i], alone));
        CHECK(identical(threaded[problems.size() - 1 - i], alone));
      }
    }
  });
}

}  // namespace
}  // namespace marzipan::testing
