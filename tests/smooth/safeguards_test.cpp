#include "marzipan/cross_validate.hpp"
#include "smooth/method.hpp"
#include "smooth/populations.hpp"
#include "smooth/strongest.hpp"

namespace marzipan::testing {
namespace {

constexpr Grid kWhole{{0, 100}, {1990, 2009}};
constexpr Grid kAdults{{15, 50}, {1980, 2000}};

double mean_error(const Grid& grid, const Fit& fit) {
  double sum = 0;
  for (std::size_t cell = 0; cell < grid.size(); ++cell)
    sum += std::abs(fit.log_fitted[cell] - human(grid.age(cell), grid.year(cell)));
  return sum / static_cast<double>(grid.size());
}

// Its size is 1 at age 25.
LogRate with_war(Range years, double size) {
  return [=](int age, int year) {
    const double hump = std::exp(-std::pow((age - 25) / 7.0, 2));
    return human(age, year) + (years.contains(year) ? size * hump : 0);
  };
}

TEST_CASE("in small populations the deaths add up, and the fit comes nearer the truth") {
  for (const double births : {200, 700, 7000}) {
    CAPTURE(births);
    const Surface surface = population(kWhole, births, 1);
    const Fit fit = smooth(surface);
    CHECK(fit.status == Status::optimal);
    CHECK(acted(fit, "thin_cells"));
    check_deaths_add_up(surface, fit);
    const Fit unguarded = smooth(surface, settings_for("marcip1", Safeguards::off));
    CHECK(unguarded.safeguarded.empty());
    const bool is_mostly_thin = births < 1000;
    CHECK(mean_error(kWhole, fit) < (is_mostly_thin ? 0.6 : 1.1) * mean_error(kWhole, unguarded));
    CHECK(strongest_cohorts(surface, fit, 5).empty());
    if (is_mostly_thin)
      CHECK(std::max(largest(fit.cohort_effect), largest(fit.period_effect)) < 0.3);
    for (std::size_t cell = 0; cell < kWhole.size(); ++cell)
      REQUIRE(fit.log_fitted[cell] ==
              fit.log_smooth[cell] + fit.cohort_effect[cell] + fit.period_effect[cell]);
  }
}

TEST_CASE("a surface with hardly any deaths has about its crude rate") {
  Surface surface = surface_of({{30, 49}, {2000, 2009}}, plane, 500);
  for (std::size_t cell = 0; cell < surface.deaths.size(); ++cell)
    surface.deaths[cell] = cell % 11 == 3 ? 1 : 0;
  for (const Settings& settings : {Settings(), fixed_settings(listed({1965}), listed({2003}))}) {
    const Fit fit = smooth(surface, settings);
    CHECK(mentions(fit.warnings, "every rate is pooled"));
    for (const double log_rate : fit.log_fitted) CHECK(std::abs(log_rate - std::log(1.8e-4)) < 0.4);
  }
  check_input_error([&] { smooth(surface, fixed_settings(listed({1800}))); }, "outside the window");
}

TEST_CASE("where the paper's assumptions hold, the safeguards change nothing") {
  const Surface surface = population(kAdults, 1e6, 2);
  for (const std::string_view method : method_names()) {
    CAPTURE(method);
    const Fit fit = smooth(surface, settings_for(std::string(method)));
    CHECK(fit.safeguarded.empty());
    CHECK(fit.log_fitted ==
          smooth(surface, settings_for(std::string(method), Safeguards::off)).log_fitted);
  }
}

TEST_CASE("the oldest ages level off in every method, and cells with no data are marked") {
  const Grid grid{{80, 109}, {1990, 2004}};
  Surface surface = population(grid, 1500, 3);
  for (int year = 1990; year < 2000; year += 2) surface.deaths[grid.cell(104, year)] = 2;
  for (const std::string_view method : method_names()) {
    CAPTURE(method);
    const Fit fit = smooth(surface, settings_for(std::string(method)));
    const std::span oldest = std::span(fit.log_fitted).subspan(grid.cell(95, 1990));
    CHECK(std::exp(std::ranges::min(oldest)) > 0.1);
    CHECK(std::exp(std::ranges::max(oldest)) <= 1);
    CHECK(fit.basis[grid.cell(80, 1995)] == Basis::data);
    for (std::size_t cell = 0; cell < fit.log_interval.lower.size(); ++cell) {
      CHECK(fit.log_interval.lower[cell] <= fit.log_fitted[cell]);
      CHECK(fit.log_interval.upper[cell] >= fit.log_fitted[cell]);
    }
  }
}

TEST_CASE("rates alone level off too") {
  const Grid grid{{80, 109}, {1990, 1999}};
  Surface surface = surface_of(
      grid, [](int age, int) { return 0.15 * (age - 100); }, 1);
  std::swap(surface.rate, surface.deaths);
  surface.exposure = surface.deaths;
  std::fill(surface.rate.begin() + grid.cell(102, 1990), surface.rate.end(), kMissing);
  const Fit fit = smooth(surface, fixed_settings());
  CHECK(std::ranges::max(fit.log_fitted) <= 0);
  CHECK(fit.log_fitted[grid.cell(90, 1995)] == doctest::Approx(-1.5));
  CHECK(acted(fit, "oldest_ages"));
}

TEST_CASE("a shock of several years goes to its own ridges, wherever it lies in the window") {
  for (const auto& [years, size] :
       {std::pair{Range{1988, 1992}, 2.0}, {{1996, 2000}, 1.5}, {{1986, 1989}, -0.6}}) {
    const Surface surface = population(kAdults, 3e5, 4, with_war(years, size));
    for (const char* method : {"marcip1", "adaptive"}) {
      const std::string trial = method + (" from " + std::to_string(years.first));
      CAPTURE(trial);
      const Fit fit = smooth(surface, settings_for(method));
      REQUIRE(acted(fit, "shock"));
      CHECK(fit.safeguarded.front().years == years);
      for (int year = kAdults.years.first; year <= kAdults.years.last; ++year) {
        const double truth = years.contains(year) ? size : 0;
        CHECK(std::abs(fit.period_effect[kAdults.cell(25, year)] - truth) < 0.25);
      }
    }
  }
}

TEST_CASE("a steep fall, or a slow hump, is no shock") {
  const auto fall = [](int age, int year) {
    return human(age, year) - 0.09 * std::clamp(year - 1985, 0, 8);
  };
  const auto hump = [](int age, int year) {
    return human(age, year) + 0.5 * std::exp(-std::pow((year - 1990) / 4.0, 2));
  };
  for (const LogRate& log_rate : {LogRate(fall), LogRate(hump)})
    CHECK(!acted(smooth(population(kAdults, 1e6, 5, log_rate)), "shock"));
}

TEST_CASE("with thin cells and a shock, no held-out cell affects its own fold") {
  const Grid grid{{5, 40}, {1985, 1998}};
  const Surface surface = population(grid, 2e4, 6, with_war({1990, 1993}, 2));
  const Folds folds = random_folds(grid, 4, 1);
  Surface changed = surface;
  for (std::size_t cell = 0; cell < grid.size(); ++cell) {
    if (folds[cell] == 1) changed.deaths[cell] = 40 * changed.deaths[cell] + 9;
  }
  for (const Settings& settings : {Settings(), fixed_settings(listed({}), listed({1991}))}) {
    const Validation before = cross_validate(surface, folds, settings);
    const Validation after = cross_validate(changed, folds, settings);
    CHECK(before.log_predicted != after.log_predicted);
    for (std::size_t cell = 0; cell < grid.size(); ++cell) {
      if (folds[cell] == 1) REQUIRE(before.log_predicted[cell] == after.log_predicted[cell]);
    }
  }
}

}  // namespace
}  // namespace marzipan::testing
