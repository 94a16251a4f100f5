#include "simulate/simulate.hpp"

#include <numeric>
#include <set>

#include "support/surfaces.hpp"

namespace marzipan::testing {
namespace {

TEST_CASE("deaths have Poisson dispersion about the truth") {
  for (const double radix : {3e4, 1e6}) {
    double sum = 0;
    double squares = 0;
    double count = 0;
    for (std::uint64_t seed = 1; seed <= 20; ++seed) {
      const auto [surface, truth] =
          simulation::simulate({.radix = radix, .effect_scale = 4, .seed = seed});
      for (std::size_t cell = 0; cell < surface.grid.size(); ++cell, ++count) {
        const double expected = surface.exposure[cell] * std::exp(truth.log_rate[cell]);
        const double z = (surface.deaths[cell] - expected) / std::sqrt(expected);
        sum += z;
        squares += z * z;
      }
    }
    CHECK(std::abs(sum / count) < 4 / std::sqrt(count));
    CHECK(std::abs(squares / count - 1) < 4 * std::sqrt(2 / count));
  }
}

TEST_CASE("the first year is the law's own life table, under as many ridges as were asked for") {
  const auto [surface, truth] = simulation::simulate({.radix = 1e5, .cohorts = 5, .periods = 2});
  const Grid& grid = surface.grid;
  const double odds = std::pow(0.001802, std::pow(0.01222, 0.1167)) + 7.149e-5;
  const double q = odds / (1 + odds);
  CHECK(truth.log_rate[0] - truth.cohort_effect[0] == doctest::Approx(std::log(q / (1 - q / 2))));
  CHECK(surface.exposure[0] == doctest::Approx(1e5 * (1 - q / 2)));
  std::set<std::pair<int, double>> cohorts;
  std::set<int> years;
  for (std::size_t cell = 0; cell < grid.size(); ++cell) {
    if (truth.cohort_effect[cell] > 0)
      cohorts.emplace(grid.cohort(cell), truth.cohort_effect[cell]);
    if (truth.period_effect[cell] > 0) years.insert(grid.year(cell));
  }
  CHECK(cohorts.size() == 5);
  CHECK(years.size() == 2);
}

// The sum is a record of this version's stream, which every machine and later version must give.
TEST_CASE("one seed gives one surface") {
  const auto deaths = [](std::uint64_t seed) {
    const std::vector<double> all = simulation::simulate({.seed = seed}).surface.deaths;
    return std::accumulate(all.begin(), all.end(), 0.0);
  };
  CHECK(deaths(1) == 10334779);
  CHECK(deaths(2) != deaths(1));
}

TEST_CASE("a recipe that cannot be made is refused") {
  check_input_error([] { simulation::simulate({.radix = 0}); }, "the radix is 0");
  check_input_error([] { simulation::simulate({.periods = 22}); }, "room for 0 to 21");
  check_input_error([] { simulation::simulate({.grid = {{0, 9000}, {0, 9000}}}); }, "at most");
}

}  // namespace
}  // namespace marzipan::testing
