// Fits at fixed parameters.

#include "smooth/objective.hpp"

#include "support/surfaces.hpp"

namespace marzipan::testing {
namespace {

// With cells of every kind.
Surface gappy_surface() {
  Surface surface = noisy_surface();
  for (const int cell : {0, 1, 40, 97}) surface.deaths[cell] = 0;
  for (const int cell : {5, 41, 220}) surface.deaths[cell] = kMissing;
  surface.deaths[60] = surface.exposure[60] = 0;
  surface.deaths[130] = 0;
  surface.exposure[130] = 10;  // so few people that no deaths is no news
  return surface;
}

// All different, so that no penalty can stand in for another.
Settings distinct_settings(const Ridges& cohorts, const Ridges& periods) {
  Settings settings = fixed_settings(cohorts, periods);
  settings.fixed = {{"lambda_xx", 0.3},     {"lambda_xt", 0.45},    {"lambda_tt", 0.7},
                    {"lambda_cohort", 0.6}, {"theta_cohort", 0.05}, {"lambda_period", 0.9},
                    {"theta_period", 0.12}};
  return settings;
}

void check_parts(const Grid& grid, const Fit& fit) {
  for (std::size_t cell = 0; cell < grid.size(); ++cell) {
    const double sum = fit.log_smooth[cell] + fit.cohort_effect[cell] + fit.period_effect[cell];
    CHECK(fit.log_fitted[cell] == near(sum, 1e-14));
    if (std::ranges::count(fit.cohorts, grid.cohort(cell)) == 0)
      CHECK(fit.cohort_effect[cell] == 0);
    if (std::ranges::count(fit.periods, grid.year(cell)) == 0) CHECK(fit.period_effect[cell] == 0);
  }
}

TEST_CASE("the objective reported is that of the formula, and both solvers reach it") {
  const Surface surface = gappy_surface();
  for (Settings settings : {distinct_settings(listed({}), listed({})),
                            distinct_settings(listed({1921, 1928}), listed({1950, 1957})),
                            distinct_settings(all_ridges(), all_ridges())}) {
    for (const Weights weights : {Weights::none, Weights::poisson}) {
      settings.weights = weights;
      std::vector<double> objectives;
      for (const std::string solver : {"lanes", "cholmod"}) {
        settings.solver = solver;
        const Fit fit = smooth(surface, settings);
        INFO(solver, ", ", fit.cohorts.size(), " cohorts, weights ", to_string(weights));
        CHECK(fit.solver == solver);
        CHECK(fit.status == Status::optimal);
        CHECK(fit.gap <= 1e-8);
        CHECK(fit.objective == near(objective_of(surface, weights, fit), 1e-9));
        CHECK(!fit.score);
        check_parts(surface.grid, fit);
        objectives.push_back(fit.objective);
      }
      CHECK(objectives[0] == near(objectives[1], 2e-8));
    }
  }
}

TEST_CASE("each cell is marked with what the data say of it") {
  const Surface surface = gappy_surface();
  const Fit fit = smooth(surface, fixed_settings());
  CHECK(std::ranges::count(fit.kind, CellKind::zero_deaths) == 5);
  CHECK(std::ranges::count(fit.kind, CellKind::missing) == 4);
  for (std::size_t cell = 0; cell < surface.grid.size(); ++cell) {
    if (fit.kind[cell] == CellKind::observed) {
      CHECK(fit.log_observed[cell] == near(std::log(surface.deaths[cell] / 1e6), 1e-14));
    } else {
      CHECK(std::isnan(fit.log_observed[cell]));
    }
  }
}

TEST_CASE("rates alone give the same fit, but cannot be weighted") {
  const Surface counts = noisy_surface();
  Surface rates = counts;
  std::ranges::transform(counts.deaths, rates.rate.begin(), [](double d) { return d / 1e6; });
  rates.deaths = rates.exposure = counts.rate;
  Settings settings = fixed_settings();
  CHECK(same_bits(smooth(rates, settings).log_fitted, smooth(counts, settings).log_fitted));

  rates.rate[14] = 0;
  const Fit fit = smooth(rates, settings);
  CHECK(fit.kind[14] == CellKind::missing);
  CHECK(mentions(fit.warnings, "age 21 in 1951"));

  settings.weights = Weights::poisson;
  check_input_error([&] { smooth(rates, settings); }, "Poisson weights need deaths or exposures");
}

TEST_CASE("a cohort needs 8 cells to have a ridge") {
  const Fit all = smooth(noisy_surface(), fixed_settings(all_ridges(), all_ridges()));
  CHECK(all.cohorts.front() == 1921);
  CHECK(all.cohorts.back() == 1935);
  CHECK(all.periods.size() == 13);

  const Fit some = smooth(noisy_surface(), fixed_settings(listed({1928, 1920, 1921, 1928})));
  CHECK(some.cohorts == std::vector{1921, 1928});
  CHECK(mentions(some.warnings, "cohort 1920 gets no ridge"));
  CHECK(some.parameters.size() == 5);
}

TEST_CASE("l1 is marcip1 without ridges, and says if some were asked for") {
  Settings settings = fixed_settings(all_ridges());
  settings.method = "l1";
  const Fit fit = smooth(noisy_surface(), settings);
  CHECK(same_bits(fit.log_fitted, smooth(noisy_surface(), fixed_settings()).log_fitted));
  CHECK(mentions(fit.warnings, "l1 has no ridges"));
}

TEST_CASE("settings that allow no fit are refused") {
  const auto refused = [](const std::function<void(Settings&)>& spoil, const char* words) {
    Settings settings = fixed_settings();
    spoil(settings);
    check_input_error([&] { smooth(noisy_surface(), settings); }, words);
  };
  refused([](Settings& s) { s.method = "loess"; }, "no method 'loess'");
  refused([](Settings& s) { s.solver = "simplex"; }, "no solver 'simplex'");
  refused([](Settings& s) { s.fixed["lambda"] = 1; }, "no parameter 'lambda'");
  refused([](Settings& s) { s.fixed["lambda_xx"] = -1; }, "lambda_xx is -1");
  refused([](Settings& s) { s.fixed["lambda_tt"] = kMissing; }, "lambda_tt is nan");
  refused([](Settings& s) { s.periods = listed({1963}); }, "period 1963 is outside");
  refused([](Settings& s) { s.cohorts = listed({1913}); }, "from 1914 to 1942");
}

}  // namespace
}  // namespace marzipan::testing
