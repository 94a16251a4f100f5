#include "tune/descent.hpp"

#include <doctest/doctest.h>

#include <cmath>

namespace marzipan::testing {
namespace {

using tune::Point;
using tune::Slope;

// A tilted valley, least at (1, -2), and as shallow as a cross-validation score.
Slope valley(const Point& p) {
  const double along = p[0] + p[1] + 1;
  const double across = p[0] - p[1] - 3;
  return {1 + 0.002 * along * along + 0.03 * across * across,
          {0.004 * along + 0.06 * across, 0.004 * along - 0.06 * across}};
}

TEST_CASE("descent finds the floor of a valley in a few evaluations") {
  const auto found = tune::descend(valley, {.starts = {{4, 3}}, .tolerance = 1e-10});
  CHECK(found.converged);
  CHECK(found.evaluations < 20);
  CHECK(std::hypot(found.point[0] - 1, found.point[1] + 2) < 1e-3);
}

TEST_CASE("descent never crosses a limit, and ends at the best point on it") {
  const auto watched = [](const Point& p) {
    CHECK(p[0] - p[1] <= 1 + 1e-8);
    return valley(p);
  };
  const auto found =
      tune::descend(watched, {.starts = {{3, 3}}, .limits = {{{1, -1}, 1}}, .tolerance = 1e-10});
  CHECK(std::hypot(found.point[0], found.point[1] + 1) < 1e-3);
}

TEST_CASE("descent sets out from the best start, and steps back from a score that fails") {
  const auto patchy = [](const Point& p) {
    return p[0] > 1.2 ? Slope{NAN, {NAN, NAN}} : valley(p);
  };
  const auto found = tune::descend(
      patchy, {.starts = {{5, 5}, {-9, 0}, {0.5, -1}}, .reach = 3, .tolerance = 1e-8});
  CHECK(found.score == doctest::Approx(1).epsilon(1e-5));
}

}  // namespace
}  // namespace marzipan::testing
