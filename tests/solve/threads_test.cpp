// One problem on several threads.

#include <atomic>

#include "solve/back_ends.hpp"
#include "solve/gaussian.hpp"
#include "solve/problems.hpp"
#include "solve/row_blocks.hpp"

namespace marzipan::testing {
namespace {

// Large enough for three threads, and for its rows to be cut into blocks.
constexpr int kSide = 110;

TEST_CASE("every panel is in one task, which follows what it needs, upward and downward") {
  const solve::Analysis analysis(square_rows(kSide), {});
  solve::Schedule schedule(analysis, 3);
  REQUIRE(schedule.threads() == 3);
  std::vector<std::atomic<int>> visits(analysis.panels.size());
  std::atomic<int> too_early = 0;
  schedule.upward([&](solve::Schedule::Task task, int) {
    for (int at = task.first; at < task.last; ++visits[at++]) {
      for (const solve::Update& update : analysis.panels[at].updates) {
        if (update.source < task.first) schedule.await(update.source);
        if (visits[update.source] != 1) ++too_early;
      }
    }
  });
  schedule.downward([&](solve::Schedule::Task task, int) {
    for (int at = task.last - 1; at >= task.first; ++visits[at--]) {
      for (const int row : analysis.panels[at].rows.subspan(analysis.panels[at].width)) {
        if (visits[analysis.panel_of[row]] != 2) ++too_early;
      }
    }
  });
  CHECK(too_early == 0);
  CHECK(std::ranges::all_of(visits, [](const std::atomic<int>& count) { return count == 2; }));
  CHECK_THROWS_WITH(
      schedule.downward([](solve::Schedule::Task, int) { throw std::runtime_error("stop"); }),
      "stop");
}

TEST_CASE("blocks cover the rows once, even where each touches all the others") {
  Random random(1);
  const solve::Rows rows = random_rows({60'000, 3, 60'000}, random);
  std::vector<int> visits(rows.size(), 0);
  solve::RowBlocks(rows).run(3, [&](int, int first, int last) {
    for (int row = first; row < last; ++row) ++visits[row];
  });
  CHECK(std::ranges::count(visits, 1) == rows.size());
}

TEST_CASE("one fit is the same to the last digit on any threads, and is CHOLMOD's optimum") {
  Random random(2);
  const solve::Rows rows = square_rows(kSide);
  const solve::Problem problem = random_problem(rows, random);
  const double optimum = make_solver(rows, {.name = "cholmod"})->solve_one(problem).objective;
  for (const BackEnd& back_end : lanes_back_ends()) {
    INFO(back_end.name);
    const solve::Solution alone = back_end.solve(rows, problem);
    CHECK(cost_at(rows, problem, alone.z) == near(optimum, 1.1 * back_end.goal().gap));
    const bool is_same = back_end.make(rows, 3)->solve_one(problem, back_end.goal()).z == alone.z;
    CHECK(is_same);
  }
}

TEST_CASE("so are slopes, and a Gaussian's mean and variances") {
  Random random(3);
  const solve::Rows rows = square_rows(kSide);
  solve::Problem problem = random_problem(rows, random);
  problem.scored.assign(rows.size(), 1);
  const auto answers = [&](int threads) {
    solve::Gaussian gaussian(rows, threads);
    const auto differentiator = make_solver(rows, {.differentiates = true, .threads = threads});
    return std::vector{gaussian.factor(problem.scored, problem.target), gaussian.row_variances(),
                       gaussian.solve(problem.above),
                       differentiator->solve_one(problem, {.gap = 0.02, .barrier = 0.1}).slopes};
  };
  const auto alone = answers(1);
  for (const int threads : {2, 3}) {
    const bool is_same = answers(threads) == alone;
    CHECK(is_same);
  }
}

}  // namespace
}  // namespace marzipan::testing
