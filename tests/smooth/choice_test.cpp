// Screening for ridges, and tuning the penalties.

#include "marzipan/cross_validate.hpp"
#include "smooth/median/screening.hpp"
#include "support/surfaces.hpp"

namespace marzipan::testing {
namespace {

double p_value(const std::vector<double>& residuals) { return median::ridge_p_value(residuals); }

// R: min(t.test(x)$p.value, cor.test(x[-n], x[-1], alternative = "greater")$p.value)
TEST_CASE("screening gives the p-values of R") {
  constexpr double kNa = kMissing;
  const std::vector<std::pair<std::vector<double>, double>> cases{
      {{0.3, 0.1, 0.4, -0.1, 0.5, 0.2, 0.6, 0.05}, 0.0187751494882},
      {{-0.3, -0.1, -0.4, 0.1, -0.5, -0.2, -0.6, -0.05}, 0.0187751494882},
      {{-0.4, -0.3, -0.35, -0.1, 0.05, 0.1, 0.3, 0.25, 0.4}, 0.000615023092221},
      {{0.2, -0.3, 0.25, -0.1, 0.3, -0.2, 0.1, -0.15}, 0.881122573853},
      {{-0.4, -0.3, kNa, -0.1, 0.05, 0.1, kNa, kNa, 0.3, 0.25, 0.4, 0.2}, 0.00820664025145},
      {{0.3, kNa, 0.1, 0.4, -0.1, kNa, 0.5, 0.2, 0.6}, 0.0201637456862}};
  for (const auto& [residuals, expected] : cases) CHECK(p_value(residuals) == near(expected, 1e-9));
}

TEST_CASE("too few residuals, or zeros, show nothing; a constant offset is certain") {
  CHECK(p_value({}) == 1);
  CHECK(p_value({5, kMissing, 5.1}) == 1);
  CHECK(p_value({0, 0, 0, 0, 0}) == 1);
  CHECK(p_value({2, 2, 2, 2, 2}) == 0);
}

TEST_CASE("screening follows cohorts along diagonals, and years along ages") {
  std::vector<double> residuals;
  for (std::size_t cell = 0; cell < kSmallGrid.size(); ++cell) {
    const int cohort = kSmallGrid.cohort(cell);  // 1920 has only 7 cells
    residuals.push_back(cohort == 1920 || cohort == 1928 || kSmallGrid.year(cell) == 1961 ? 1 : 0);
  }
  CHECK(median::screen(kSmallGrid, RidgeKind::cohort, residuals, 1e-6) == std::vector{1928});
  CHECK(median::screen(kSmallGrid, RidgeKind::period, residuals, 1e-6) == std::vector{1961});
}

TEST_CASE("left to itself, the fit finds the raised cohort and year") {
  const Fit fit = smooth(noisy_surface());
  CHECK(fit.cohort_effect[kSmallGrid.cell(26, kRaisedCohort + 26)] == near(0.4, 0.25));
  CHECK(fit.period_effect[kSmallGrid.cell(24, kRaisedYear)] == near(0.7, 0.25));
  CHECK(fit.warnings.empty());
}

TEST_CASE("the score is the error on the lattice folds, and tuning lowers it") {
  const Surface surface = noisy_surface();
  const Folds folds = lattice_folds(kSmallGrid);
  const Fit fit = smooth(surface);
  Settings settings = fixed_settings(listed(fit.cohorts), listed(fit.periods));
  CHECK(fit.score.value() < cross_validate(surface, folds, settings).mae);
  settings.fixed = fit.parameters;
  CHECK(fit.score.value() == near(cross_validate(surface, folds, settings).mae, 5e-3));
  CHECK(same_bits(smooth(surface, settings).log_fitted, fit.log_fitted));
}

TEST_CASE("whatever is fixed stays fixed, even outside the bounds of the search") {
  for (const auto& parameter : fixed_settings().fixed) {
    for (const double value : {0.0, 0.37, 75.0}) {
      INFO(parameter.first, " = ", value);
      Settings settings;
      settings.fixed[parameter.first] = value;
      settings.cohorts = listed({1925, kRaisedCohort});
      settings.periods = listed({kRaisedYear});
      const Fit fit = smooth(noisy_surface(), settings);
      CHECK(fit.parameters.size() == 7);
      CHECK(fit.parameters.at(parameter.first) == value);
      CHECK(fit.cohorts == settings.cohorts.years);
      CHECK(fit.periods == settings.periods.years);
    }
  }
}

void check_bounds(const Parameters& tuned) {
  const auto check_within = [&](const std::string& name, double least, double most) {
    CAPTURE(name);
    CHECK(tuned.at(name) >= least * (1 - 1e-12));
    CHECK(tuned.at(name) <= most * (1 + 1e-12));
  };
  for (const char* name : {"lambda_xx", "lambda_xt", "lambda_tt"}) check_within(name, 0.01, 20);
  check_within("lambda_cohort", 2, 50);
  check_within("theta_cohort", 0.001, 2);
  check_within("lambda_period", 2, std::min(50.0, 10 * tuned.at("lambda_tt")));
  check_within("theta_period", 0.001, std::min(2.0, tuned.at("lambda_tt")));
}

TEST_CASE("tuned penalties keep within their bounds") {
  Random random(1);
  const std::vector<LogRate> truths{
      [&](int age, int year) { return plane(age, year) + random.uniform(-0.5, 0.5); },
      [](int age, int year) { return plane(age, year) + std::sin(year * year); },
      [](int age, int year) { return plane(age, year) + std::sin(age * age); },
      [](int age, int year) { return plane(age, year) + (year == 1957 ? std::sin(age) : 0); }};
  const std::vector<Parameters> partly_fixed{
      {}, {{"lambda_tt", 0.25}}, {{"theta_period", 1.5}}, {{"lambda_period", 40}}};
  for (const LogRate& truth : truths) {
    for (const Parameters& fixed : partly_fixed) {
      Settings settings = fixed_settings(listed({kRaisedCohort}), listed({1951, 1957}));
      settings.fixed = fixed;
      check_bounds(smooth(surface_of(kSmallGrid, truth), settings).parameters);
    }
  }
}

TEST_CASE("the tuned fit is the same on any number of threads") {
  Settings settings;
  settings.threads = 1;
  const Fit one = smooth(noisy_surface(), settings);
  settings.threads = 2;
  const Fit two = smooth(noisy_surface(), settings);
  CHECK(one.parameters == two.parameters);
  CHECK(one.score == two.score);
  CHECK(same_bits(one.log_fitted, two.log_fitted));
}

TEST_CASE("progress never goes back, and ends at 1") {
  Settings l1;
  l1.method = "l1";
  for (const Settings& settings : {Settings{}, l1, fixed_settings(), fixed_settings({}, {})}) {
    check_progress([&](const Progress& progress) { smooth(noisy_surface(), settings, progress); });
  }
}

}  // namespace
}  // namespace marzipan::testing
