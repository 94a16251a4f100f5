#include "smooth/populations.hpp"
#include "smooth/strongest.hpp"

namespace marzipan::testing {
namespace {

constexpr Grid kGrid{{0, 70}, {1990, 2004}};

TEST_CASE("a sound fit reports its deaths by band, and warns of nothing") {
  const Surface surface = population(kGrid, 1e5, 1);
  const Fit fit = smooth(surface);
  CHECK(fit.warnings.empty());
  const std::vector<Range> bands{{0, 70}, {0, 0}, {1, 14}, {15, 39}, {40, 64}, {65, 70}};
  REQUIRE(fit.checks.size() == bands.size());
  for (std::size_t i = 0; i < bands.size(); ++i) {
    CHECK(fit.checks[i].ages == bands[i]);
    CHECK(fit.checks[i].actual == deaths_in(surface, fit, bands[i]).actual);
    CHECK(fit.checks[i].expected == doctest::Approx(deaths_in(surface, fit, bands[i]).expected));
  }
}

TEST_CASE("deaths that do not add up get a warning with the remedy") {
  const Fit fit = smooth(population(kGrid, 1000, 1), settings_for("l1", Safeguards::off));
  CHECK(mentions(fit.warnings, "the deaths do not add up"));
  CHECK(mentions(fit.warnings, "at ages 1:14"));
  CHECK(mentions(fit.warnings, "--safeguards on"));
}

TEST_CASE("a bad year for infants that is smoothed away gets a warning, and its remedy works") {
  const Surface surface = population(kGrid, 4e5, 2, [](int age, int year) {
    return human(age, year) + (age == 0 ? 2.5 + (year == 1997 ? 0.3 : 0) : 0);
  });
  Settings settings = fixed_settings();
  settings.fixed["lambda_xx"] = 0.1;
  const Fit fit = smooth(surface, settings);
  CHECK(mentions(fit.warnings, "life expectancy"));
  CHECK(mentions(fit.warnings, "in 1997; try --weights poisson"));
  settings.weights = Weights::poisson;
  CHECK(smooth(surface, settings).warnings.empty());
}

TEST_CASE(
    "counts that were split from groups of ages get a warning, as the tuning follows their noise") {
  const Grid grid{{40, 69}, {1990, 2009}};
  Surface surface = population(grid, 3000, 4);
  CHECK(smooth(surface, settings_for("l1")).warnings.empty());
  const Surface drawn = surface;
  for (std::size_t cell = 0; cell < grid.size(); ++cell) {
    const int year = grid.year(cell);
    const auto expected = [&](int age) {
      return drawn.exposure[grid.cell(age, year)] * std::exp(human(age, year));
    };
    const int first = grid.age(cell) / 5 * 5;
    double actual = 0;
    double whole = 0;
    for (int age = first; age < first + 5; ++age) {
      actual += drawn.deaths[grid.cell(age, year)];
      whole += expected(age);
    }
    surface.deaths[cell] = actual * expected(grid.age(cell)) / whole;
  }
  CHECK(mentions(smooth(surface, settings_for("l1")).warnings, "follows the noise"));
}

TEST_CASE("a rate that no people have gets a warning") {
  const Surface surface = surface_of(
      kSmallGrid, [](int age, int) { return age - 34.0; }, 1e9);
  CHECK(mentions(smooth(surface, fixed_settings()).warnings, "not one that people have"));
}

TEST_CASE("a fit to rates alone says that it could not check") {
  Surface surface = surface_of(kSmallGrid, plane, 1);
  std::swap(surface.rate, surface.deaths);
  surface.exposure = surface.deaths;
  const Fit fit = smooth(surface, fixed_settings());
  CHECK(fit.checks.empty());
  CHECK(mentions(fit.warnings, "could not check"));
}

TEST_CASE("a cell with no data is marked as between others or beyond them") {
  Surface surface = surface_of(kSmallGrid, plane);
  const std::size_t inside = kSmallGrid.cell(25, 1955);
  const std::size_t corner = kSmallGrid.cell(36, 1962);
  surface.deaths[inside] = surface.deaths[corner] = kMissing;
  const Fit fit = smooth(surface, fixed_settings());
  CHECK(fit.basis[inside] == Basis::interpolated);
  CHECK(fit.basis[corner] == Basis::extrapolated);
  CHECK(std::ranges::count(fit.basis, Basis::data) == kSmallGrid.size() - 2);
}

TEST_CASE("of two ridges of one size, only that with enough deaths is headlined") {
  const Surface surface = population(kGrid, 2e4, 3);
  Fit fit = smooth(surface, fixed_settings());
  fit.cohorts = {1935, 1990};
  for (std::size_t cell = 0; cell < kGrid.size(); ++cell) {
    if (kGrid.cohort(cell) == 1935 || kGrid.cohort(cell) == 1990) fit.cohort_effect[cell] = 0.15;
  }
  const std::vector<Ridge> ridges = strongest_cohorts(surface, fit, 5);
  REQUIRE(ridges.size() == 1);
  CHECK(ridges.front().year == 1935);
}

}  // namespace
}  // namespace marzipan::testing
