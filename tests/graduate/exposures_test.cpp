#include "graduate/exposures.hpp"

#include "support/surfaces.hpp"

namespace marzipan::testing {
namespace {

// Cohorts of uneven size with no migration, of whom none passes 110.
Surface closed_population(double yearly_improvement) {
  Surface surface = surface_of({{80, 110}, {1970, 2010}}, plane);
  Random random(1);
  for (int cohort = 1860; cohort <= 1930; ++cohort) {
    double alive = random.uniform(5e4, 1e5);
    for (int age = 80; age <= 110; ++age) {
      const int year = cohort + age;
      const double dead =
          alive * (age == 110
                       ? 1
                       : 0.07 * std::exp(0.07 * (age - 80) - yearly_improvement * (year - 1970)));
      if (surface.grid.years.contains(year)) {
        surface.deaths[surface.grid.cell(age, year)] = dead;
        surface.exposure[surface.grid.cell(age, year)] = alive - dead / 2;
      }
      alive -= dead;
    }
  }
  return surface;
}

TEST_CASE(
    "survivor ratios recover a steady population, and an extinct cohort whatever its mortality "
    "did") {
  for (const double improvement : {0.0, 0.02}) {
    const Surface truth = closed_population(improvement);
    Surface given = truth;
    given.exposure.assign(truth.grid.size(), kMissing);
    const Surface found = graduation::survivor_ratio_exposure(given);
    for (std::size_t cell = truth.grid.cell(90, 1970); cell < truth.grid.size(); ++cell) {
      if (improvement == 0 || truth.grid.cohort(cell) + 110 <= 2010)
        CHECK(found.exposure[cell] == near(truth.exposure[cell], 1e-10));
    }
    CHECK(std::isnan(found.exposure[truth.grid.cell(89, 2000)]));
  }
}

TEST_CASE("pooling sums the years that have both measures, and a census spreads over five ages") {
  Surface surface = surface_of(
      {{10, 18}, {2000, 2002}}, [](int, int) { return 0; }, 8);
  surface.exposure[surface.grid.cell(14, 2001)] = 16;
  const Surface census = graduation::census_exposure(surface);
  CHECK(census.exposure == std::vector<double>{24, 24, 25, 31, 32, 31, 25, 24, 24});
  CHECK(census.deaths[4] == 24);

  surface.deaths[0] = kMissing;
  const Surface pooled = graduation::pool_years(surface);
  CHECK(pooled.exposure[0] == 16);
  CHECK(pooled.rate[4] == 0.75);
}

}  // namespace
}  // namespace marzipan::testing
