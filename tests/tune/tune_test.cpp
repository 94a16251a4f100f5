#include <map>
#include <set>

#include "marzipan/cross_validate.hpp"
#include "support/surfaces.hpp"
#include "tune/nelder_mead.hpp"

namespace marzipan::testing {
namespace {

using tune::Minimum;
using tune::Point;
using tune::Search;
using Function = std::function<double(const Point&)>;

double rosenbrock(const Point& p) {
  return 100 * std::pow(p[1] - p[0] * p[0], 2) + std::pow(1 - p[0], 2);
}

// Least, at 0, where p = (1, 2, 3, ...).
double bowl(const Point& p) {
  double sum = 0;
  for (std::size_t i = 0; i < p.size(); ++i) sum += (i + 1.0) * std::pow(p[i] - (i + 1.0), 2);
  return sum;
}

// Kinks and ties, so that every move of the simplex is needed.
double terraces(const Point& p) { return std::floor(8 * bowl(p)) + std::abs(std::sin(9 * p[0])); }

Search thorough_search(const Point& start) {
  Search search;
  search.starts = {start};
  search.steps.assign(start.size(), 0.7);
  search.tolerance = 1e-13;
  search.negligible = 1e-13;
  search.max_evaluations = 3000;
  return search;
}

struct Trace {
  Minimum minimum;
  std::vector<Point> scored;
  std::vector<std::size_t> batch_sizes;
};

Trace minimise(const Function& function, const Search& search) {
  Trace trace;
  trace.minimum = tune::nelder_mead(
      [&](const std::vector<Point>& points) {
        trace.scored.insert(trace.scored.end(), points.begin(), points.end());
        trace.batch_sizes.push_back(points.size());
        std::vector<double> scores(points.size());
        std::ranges::transform(points, scores.begin(), function);
        return scores;
      },
      search);
  return trace;
}

void check_minimum(const Minimum& minimum, const Point& expected) {
  CHECK(minimum.converged);
  REQUIRE(minimum.point.size() == expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i) {
    CHECK(std::abs(minimum.point[i] - expected[i]) < 1e-4);
  }
}

TEST_CASE("Nelder-Mead finds known minima") {
  check_minimum(minimise(rosenbrock, thorough_search({-1.2, 1})).minimum, {1, 1});
  check_minimum(minimise(bowl, thorough_search({-3})).minimum, {1});
  check_minimum(minimise(bowl, thorough_search({0, 0, 0})).minimum, {1, 2, 3});
  check_minimum(minimise(bowl, thorough_search(Point(7, 0))).minimum, {1, 2, 3, 4, 5, 6, 7});
}

TEST_CASE("it scores no point out of bounds, even from a start outside them") {
  for (const double start : {0.0, 1.5, 9.0}) {
    CAPTURE(start);
    Search search = thorough_search({0, start});
    search.confine = [](Point& p) { p[1] = std::min(p[1], 1.5); };
    search.width = 4;
    const Trace trace = minimise(bowl, search);
    check_minimum(trace.minimum, {1, 1.5});
    CHECK(std::ranges::all_of(trace.scored, [](const Point& p) { return p[1] <= 1.5; }));
  }
}

TEST_CASE("it sets out from the best of its starts") {
  const auto two_wells = [](const Point& p) {
    return std::min(1 + std::pow(p[0] + 20, 2), std::pow(p[0] - 20, 2));
  };
  Search search = thorough_search({-18});
  search.starts.push_back({19});
  check_minimum(minimise(two_wells, search).minimum, {20});
}

TEST_CASE("it steers away from scores that are not numbers") {
  const auto holed = [](const Point& p) { return p[0] > 1.2 ? kMissing : bowl(p); };
  check_minimum(minimise(holed, thorough_search({0.8, 0})).minimum, {1, 2});
}

TEST_CASE("out of evaluations, it says so and returns the best point seen") {
  Search search = thorough_search({-1.2, 1});
  search.max_evaluations = 25;
  const Trace trace = minimise(rosenbrock, search);
  CHECK(!trace.minimum.converged);
  CHECK(trace.minimum.evaluations == 25);
  CHECK(trace.minimum.point == std::ranges::min(trace.scored, {}, rosenbrock));
  CHECK(trace.minimum.score == rosenbrock(trace.minimum.point));
}

TEST_CASE("a wider search takes the same path in fewer rounds") {
  const std::vector<std::pair<Function, Point>> cases{
      {rosenbrock, {-1.2, 1}}, {bowl, Point(7, 0)}, {terraces, {0, 0, 0}}};
  for (const auto& [function, start] : cases) {
    Search search = thorough_search(start);
    search.max_evaluations = 150;
    const Trace narrow = minimise(function, search);
    for (const std::size_t width : {2, 3, 6, 25}) {
      CAPTURE(width);
      search.width = width;
      const Trace wide = minimise(function, search);
      const std::set scored(wide.scored.begin(), wide.scored.end());
      CHECK(std::ranges::all_of(narrow.scored, [&](const Point& p) { return scored.count(p); }));
      CHECK(same_bits(wide.minimum.point, narrow.minimum.point));
      CHECK(wide.minimum.evaluations == narrow.minimum.evaluations);
      CHECK(scored.size() == wide.scored.size());
      CHECK(std::ranges::max(wide.batch_sizes) <= width);
      CHECK(wide.batch_sizes.size() < narrow.batch_sizes.size());
    }
  }
}

TEST_CASE("random folds are of equal size to within one cell") {
  const Grid grid{{0, 12}, {2000, 2006}};
  for (const int count : {2, 7, 20, 91}) {
    std::map<int, int> sizes;
    for (const int fold : random_folds(grid, count, 5)) ++sizes[fold];
    CHECK(std::ssize(sizes) == count);
    for (int fold = 1; fold <= count; ++fold) {
      CHECK(sizes[fold] >= 91 / count);
      CHECK(sizes[fold] <= (91 + count - 1) / count);
    }
  }
}

TEST_CASE("one seed gives the same folds on every machine") {
  const Grid grid{{0, 3}, {2000, 2003}};
  CHECK(random_folds(grid, 5, 1) == Folds{2, 4, 1, 4, 5, 4, 3, 5, 3, 2, 1, 5, 1, 2, 1, 3});
  CHECK(random_folds(grid, 5, 1) != random_folds(grid, 5, 2));
}

TEST_CASE("too few folds, or more folds than cells, are refused") {
  for (const int count : {-1, 0, 1, 17}) {
    check_input_error([&] { random_folds({{0, 3}, {2000, 2003}}, count, 1); }, "at least 2");
  }
}

TEST_CASE("lattice folds go by row and column, not by age and year") {
  CHECK(lattice_folds({{11, 13}, {2002, 2005}}) == Folds{1, 3, 5, 2, 2, 4, 1, 3, 3, 5, 2, 4});
}

}  // namespace
}  // namespace marzipan::testing
