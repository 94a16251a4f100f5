#include <numeric>

#include "smooth/objective.hpp"
#include "support/hmd.hpp"
#include "support/surfaces.hpp"

namespace marzipan::testing {
namespace {

// The optima are from HiGHS, on a separate statement of the problem, at fixed_settings().
void check_optima(const Surface& surface, Settings settings, double unweighted, double weighted) {
  settings.safeguards = Safeguards::off;
  for (const std::string solver : {"lanes", "cholmod"}) {
    for (const Weights weights : {Weights::none, Weights::poisson}) {
      INFO(solver, ", weights ", to_string(weights));
      settings.solver = solver;
      settings.weights = weights;
      const Fit fit = smooth(surface, settings);
      const double optimum = weights == Weights::none ? unweighted : weighted;
      CHECK(fit.status == Status::optimal);
      CHECK(objective_of(surface, weights, fit) == near(optimum, 2e-8));
    }
  }
}

Surface french_males() { return hmd_window("FRATNP", Sex::male, {{0, 60}, {1935, 1955}}); }

double mean(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double cohort_mean(const Grid& grid, const Fit& fit, int cohort) {
  std::vector<double> effects;
  for (std::size_t cell = 0; cell < grid.size(); ++cell) {
    if (grid.cohort(cell) == cohort) effects.push_back(fit.cohort_effect[cell]);
  }
  return mean(effects);
}

double mean_at_20_to_40(const Grid& grid, const std::vector<double>& values, int year) {
  std::vector<double> chosen;
  for (int age = 20; age <= 40; ++age) chosen.push_back(values[grid.cell(age, year)]);
  return mean(chosen);
}

TEST_SUITE("real-data") {
  TEST_CASE("the optimum with no ridges") {
    check_optima(french_females(), fixed_settings(), 89.743234903, 77.389233769);
  }

  TEST_CASE("the optimum with some ridges") {
    const Settings settings =
        fixed_settings(listed({1915, 1916, 1919, 1920}), listed({1940, 1944}));
    check_optima(french_males(), settings, 131.048372180, 122.577787627);
  }

  TEST_CASE("the optimum with all ridges") {
    const Settings settings = fixed_settings(all_ridges(), all_ridges());
    check_optima(french_females(), settings, 78.673330618, 68.041390699);
  }

  TEST_CASE("the optimum with Iceland's zeros") {
    check_optima(hmd_window("ISL", Sex::female, {{0, 40}, {1990, 2010}}),
                 fixed_settings(listed({1975, 1990}), listed({1995})), 326.760599009,
                 364.638228466);
  }

  TEST_CASE("the optimum across Belgium's missing years") {
    check_optima(hmd_window("BEL", Sex::male, {{10, 50}, {1908, 1925}}),
                 fixed_settings(listed({1895}), listed({1916, 1919})), 31.660414805, 31.218405945);
  }

  TEST_CASE("the optimum at ages above 100") {
    check_optima(hmd_window("SWE", Sex::male, {{85, 109}, {1950, 1975}}),
                 fixed_settings(listed({1860}), listed({1960})), 89.822632003, 32.723673579);
  }

  TEST_CASE("French women show the cohorts born around the First World War") {
    const Surface surface = french_females();
    const Fit fit = smooth(surface);
    CHECK(fit.status == Status::optimal);
    for (const int cohort : {1915, 1920}) CHECK(cohort_mean(surface.grid, fit, cohort) > 0.01);
    for (const int cohort : {1916, 1919}) CHECK(cohort_mean(surface.grid, fit, cohort) < -0.01);
  }

  TEST_CASE("French men's 1940 and 1944 are ridges even with the safeguards off") {
    const Surface surface = french_males();
    Settings settings;
    settings.safeguards = Safeguards::off;
    const Fit fit = smooth(surface, settings);
    const auto level = [&](int year) {
      return mean_at_20_to_40(surface.grid, fit.log_smooth, year);
    };
    for (const int year : {1940, 1944}) {
      CAPTURE(year);
      const double effect = mean_at_20_to_40(surface.grid, fit.period_effect, year);
      CHECK(effect > 0.8);
      CHECK(effect < 1.4);
      CHECK(level(year) - (level(year - 1) + level(year + 1)) / 2 < 0.15);
    }
  }

  TEST_CASE("tuning reaches the lattice scores that are known to be within reach") {
    Settings settings;
    CHECK(smooth(french_females(), settings).score.value() <= 0.0466 * 1.001);
    settings.method = "l1";
    CHECK(smooth(french_females(), settings).score.value() <= 0.0501 * 1.001);
  }
}

}  // namespace
}  // namespace marzipan::testing
