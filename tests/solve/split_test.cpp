#include "solve/ranks/split.hpp"

#include <dlfcn.h>
#include <doctest/doctest.h>

#include <csignal>

#include "solve/back_ends.hpp"
#include "solve/problems.hpp"

namespace marzipan::testing {
namespace {

TEST_CASE("ranks own strips across the longer side, and a site's unknowns stay together") {
  solve::Rows rows;
  for (int cell = 0; cell < 3 * 12; ++cell) rows.sites.push_back({cell / 12, cell % 12});
  for (int year = 0; year < 12; ++year) rows.sites.push_back({1, year});
  rows.unknowns = static_cast<int>(rows.sites.size());
  const std::vector<int> owners = assign_owners(rows, 3);
  for (int unknown = 0; unknown < rows.unknowns; ++unknown)
    CHECK(owners[unknown] == rows.sites[unknown].y / 4);
}

TEST_CASE("four ranks own the quarters of a square") {
  const solve::Rows rows = square_rows(10);
  const std::vector<int> owners = assign_owners(rows, 4);
  for (int cell = 0; cell < rows.unknowns; ++cell)
    CHECK(owners[cell] == rows.sites[cell].x / 5 * 2 + rows.sites[cell].y / 5);
}

TEST_CASE("auto splits a large problem that would leave ranks idle" * needs_petsc()) {
  const solve::Options lone{.lone = true, .team = &world()};
  CHECK(solve::works_across_ranks(lone, 1e5, 1e5) == (world().size() > 1));
  CHECK_FALSE(solve::works_across_ranks(lone, 1e4, 1e4));
  CHECK_FALSE(solve::works_across_ranks({.team = &world()}, 1e5, 1e5));
}

TEST_CASE("an interface of several panels gives CHOLMOD's optimum" * needs_petsc()) {
  Random random(4);
  const solve::Rows rows = square_rows(70);
  const solve::Problem problem = random_problem(rows, random);
  const solve::Solution split = SplitSolver(rows, "petsc").solve_one(problem);
  CHECK(split.status == Status::optimal);
  CHECK(cost_at(rows, problem, split.z) ==
        near(make_solver(rows, {.name = "cholmod"})->solve_one(problem).objective, 2e-8));
}

TEST_CASE("auto splits a small problem only if it has ranks, and one of them is short of memory" *
          needs_petsc()) {
  Random random(1);
  const solve::Rows whole = random_rows({70, 3, 7, true}, random);
  for (const bool is_short : {false, true}) {
    const solve::Options options{.team = &world(),
                                 .memory = is_short && world().rank() == 0 ? 1000 : 1 << 30};
    solve::Rows own{.unknowns = whole.unknowns, .sites = whole.sites};
    split_if_needed(own, whole.unknowns, options);
    for (int row = 0; row < whole.size(); ++row) own.add(whole[row]);
    const bool splits = is_short && world().size() > 1;
    CHECK(make_solver(own, options)->name() == (splits ? "petsc" : "lanes"));
    CHECK(world().sum(own.size()) == whole.size() * (splits ? 1 : world().size()));
    CHECK((own.size() < whole.size()) == splits);
  }
}

TEST_CASE("admm starts warm from a problem with the same targets" * needs_petsc()) {
  Random random(2);
  const solve::Rows rows = random_rows({200, 4, 10}, random);
  const solve::Problem first = random_problem(rows, random);
  solve::Problem second = first;
  for (int row = rows.unknowns; row < rows.size(); ++row) second.above[row] *= 1.002;
  const solve::Goal goal{.gap = 1e-3};
  SplitSolver solver(rows, "admm");
  const solve::Solution warm = solve_all(solver, {first, second}, goal).back();
  const solve::Solution cold = SplitSolver(rows, "admm").solve_one(second, goal);
  CHECK(warm.objective == near(cold.objective, goal.gap));
  CHECK(warm.iterations < cold.iterations / 2);
}

TEST_CASE("PETSc installs no signal handlers" * needs_petsc()) {
  Random random(3);
  const SplitSolver solver(random_rows({5, 2, 2}, random), "petsc");
  for (const int signal : {SIGTERM, SIGHUP, SIGQUIT}) {
    struct sigaction action {};
    sigaction(signal, nullptr, &action);
    Dl_info source{};
    const bool found = dladdr(reinterpret_cast<void*>(action.sa_handler), &source) != 0;
    CHECK_FALSE(
        (found && std::string_view(source.dli_fname).find("libpetsc") != std::string_view::npos));
  }
}

}  // namespace
}  // namespace marzipan::testing
