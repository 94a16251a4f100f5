// One fit of a synthetic surface.

#include <memory>

#include "case.hpp"
#include "probe.hpp"
#include "request.hpp"
#include "solve/engine.hpp"
#include "solve/solver.hpp"
#include "synthetic.hpp"

namespace marzipan::bench {
namespace {

constexpr double kBudget = 0.3;
constexpr int kRidgeEvery = 4;

struct Options {
  Grid grid{{0, 49}, {1, 20}};
  Settings settings;
};

cli::Exit run(Options options) {
  const Grid& grid = options.grid;
  if (options.settings.method != "l1") {
    options.settings.cohorts = {Ridges::Choice::listed,
                                spaced_ridges(grid, RidgeKind::cohort, kRidgeEvery)};
    options.settings.periods = {Ridges::Choice::listed,
                                spaced_ridges(grid, RidgeKind::period, kRidgeEvery)};
  }
  const Case posed(synthetic_surface(grid, kRidgeEvery), options.settings);
  const solve::Problem problem = posed.problem();
  solve::Solution solution;
  const double seconds = best_seconds(
      kBudget, [&] { solution = solve::make_solver(posed.rows(), {})->solve_one(problem); });

  // As for a single fit. The solver has gone by now, so this adds nothing to the peak memory.
  const solve::Analysis analysis(posed.rows(), {.padding = simd_lanes(solve::Precision::full)});
  return answer({{"seconds", seconds},
                 {"unknowns", posed.rows().unknowns},
                 {"iterations", solution.iterations},
                 {"status", to_string(solution.status)},
                 {"entries", analysis.entries},
                 {"flops", analysis.flops}});
}

}  // namespace

cli::Command grow_command() {
  const auto options = std::make_shared<Options>();
  return {"grow",
          "Fit a synthetic surface that has a quarter of the ridges",
          {size_flags(options->grid), options::model(options->settings)},
          "",
          [options] { return run(*options); }};
}

}  // namespace marzipan::bench
