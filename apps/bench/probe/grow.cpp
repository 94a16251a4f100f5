// One fit of a synthetic surface, which can be far larger than any country's.

#include <boost/random/normal_distribution.hpp>
#include <cmath>
#include <memory>
#include <random>

#include "case.hpp"
#include "model.hpp"
#include "probe.hpp"
#include "solve/engine.hpp"
#include "solve/solver.hpp"
#include "values.hpp"

namespace marzipan::bench {
namespace {

constexpr double kBudget = 0.3;
constexpr int kRidgeEvery = 4;
constexpr double kExposure = 1e5;

struct Options {
  Grid grid{{0, 49}, {1, 20}};
  Settings settings;
};

std::vector<int> ridges(const Grid& grid, median::RidgeKind kind) {
  std::vector<int> years = possible_ridges(grid, kind);
  std::erase_if(years, [](int year) { return year % kRidgeEvery != 0; });
  return years;
}

// Infant and old-age mortality that fall with time, under ridges and noise.
Surface synthetic_surface(const Grid& grid) {
  std::mt19937_64 generator(cli::kDefaultSeed);
  boost::random::normal_distribution<double> normal;
  std::vector<double> log_rate(grid.size());
  for (std::size_t cell = 0; cell < grid.size(); ++cell) {
    const double age = 1.0 * (grid.age(cell) - grid.ages.first) / grid.ages.size();
    const double time = 1.0 * (grid.year(cell) - grid.years.first) / grid.years.size();
    log_rate[cell] = std::log(0.05 * std::exp(-40 * age) + 2e-4 * std::exp(8 * age)) -
                     time * (2 - 1.5 * age) + 0.05 * normal(generator);
  }
  for (const auto kind : {median::RidgeKind::cohort, median::RidgeKind::period}) {
    for (const int year : ridges(grid, kind)) {
      const double height = 0.1 * normal(generator);
      for (const int cell : cells_along(grid, kind, year)) log_rate[cell] += height;
    }
  }

  Surface surface;
  surface.grid = grid;
  surface.exposure.assign(grid.size(), kExposure);
  for (const double value : log_rate) {
    surface.rate.push_back(std::exp(value));
    surface.deaths.push_back(kExposure * surface.rate.back());
  }
  return surface;
}

cli::Exit run(Options options) {
  const Grid& grid = options.grid;
  if (options.settings.method != "l1") {
    options.settings.cohorts = {Ridges::Choice::listed, ridges(grid, median::RidgeKind::cohort)};
    options.settings.periods = {Ridges::Choice::listed, ridges(grid, median::RidgeKind::period)};
  }
  const Case posed(synthetic_surface(grid), options.settings);
  const solve::Problem problem = posed.problem();
  solve::Solution solution;
  const double seconds = best_seconds(
      kBudget, [&] { solution = solve::make_solver(posed.rows(), {})->solve_one(problem); });

  // As for a single fit. The solver has gone by now, so this adds nothing to the peak memory.
  const solve::Analysis analysis(posed.rows(), simd_lanes(solve::Precision::full), false);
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
  const cli::FlagGroup size{
      "Size",
      {{"--ages", "FIRST:LAST", "Ends included",
        [options](std::string_view text) { options->grid.ages = cli::parse_range(text); }},
       {"--years", "FIRST:LAST", "Ends included",
        [options](std::string_view text) { options->grid.years = cli::parse_range(text); }}}};
  return {"grow",
          "Fit a synthetic surface that has a quarter of the ridges",
          {size, cli::model_flags(options->settings)},
          "",
          [options] { return run(*options); }};
}

}  // namespace marzipan::bench
