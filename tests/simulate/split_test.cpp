#include "simulate/split.hpp"

#include "simulate/simulate.hpp"
#include "support/surfaces.hpp"

namespace marzipan::testing {
namespace {

TEST_CASE("the score by split deaths is the true squared error, even with few deaths") {
  constexpr double kError = 0.05;
  double sum = 0;
  double cells = 0;
  for (std::uint64_t seed = 1; seed <= 300; ++seed) {
    const auto [surface, truth] =
        simulation::simulate({.grid = {{20, 55}, {1, 21}}, .radix = 1e4, .seed = seed});
    const Truth rest = simulation::split_deaths(surface, 0.3, seed + 1000).truth;
    for (std::size_t cell = 0; cell < rest.log_rate.size(); ++cell) {
      if (std::isnan(rest.log_rate[cell])) continue;
      sum += std::pow(truth.log_rate[cell] + kError - rest.log_rate[cell], 2) - rest.variance[cell];
      ++cells;
    }
  }
  CHECK(cells > 1e5);
  CHECK(std::abs(sum / cells - kError * kError) < 0.0006);
}

TEST_CASE("splitting keeps every death, and the rate") {
  const Surface surface = surface_of(kSmallGrid, plane, 1e8);
  const auto [part, rest] = simulation::split_deaths(surface, 0.25, 1);
  for (std::size_t cell = 0; cell < kSmallGrid.size(); ++cell) {
    CHECK(part.deaths[cell] + 1 / rest.variance[cell] - 0.5 == near(surface.deaths[cell], 1e-12));
    CHECK(part.rate[cell] == near(surface.deaths[cell] / 1e8, 0.05));
  }
  check_input_error([] { simulation::split_deaths(surface_of(kSmallGrid, plane, 100), 0.5, 1); },
                    "use folds");
}

}  // namespace
}  // namespace marzipan::testing
