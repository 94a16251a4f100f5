#include <atomic>
#include <stdexcept>

#include "core/execution.hpp"
#include "core/parallel.hpp"
#include "support/surfaces.hpp"

namespace marzipan::testing {
namespace {

Surface ending_in_open_group() {
  Surface surface = surface_of({{0, 110}, {1950, 1959}}, plane);
  surface.population = "XYZ";
  surface.sex = Sex::male;
  surface.last_age_is_open = true;
  return surface;
}

TEST_CASE("cells run age by age, with the year moving fastest") {
  const Grid grid{{10, 12}, {2000, 2003}};
  CHECK(grid.size() == 12);
  CHECK(grid.cell(11, 2002) == 6);
  CHECK(grid.age(6) == 11);
  CHECK(grid.year(6) == 2002);
  CHECK(grid.cohort(6) == 1991);
}

TEST_CASE("a window keeps each value at its age and year") {
  const Grid grid{{30, 34}, {1952, 1954}};
  const Surface part = window(ending_in_open_group(), grid.ages, grid.years);
  const Surface expected = surface_of(grid, plane);
  CHECK(part.grid == grid);
  CHECK(part.population == "XYZ");
  CHECK(part.sex == Sex::male);
  CHECK(same_bits(part.deaths, expected.deaths));
  CHECK(same_bits(part.exposure, expected.exposure));
  CHECK(same_bits(part.rate, expected.rate));
}

TEST_CASE("the open age group is left out unless it is asked for") {
  const Surface closed = window(ending_in_open_group());
  CHECK(closed.grid == Grid{{0, 109}, {1950, 1959}});
  CHECK(!closed.last_age_is_open);
  CHECK(window(closed).grid == closed.grid);
  CHECK(window(ending_in_open_group(), Range{100, 110}).last_age_is_open);
}

TEST_CASE("a range outside the data is refused, with what the data hold") {
  const Surface surface = ending_in_open_group();
  check_input_error([&] { window(surface, Range{0, 120}); }, "XYZ male holds ages 0 to 110+");
  check_input_error([&] { window(surface, {}, Range{1949, 1955}); }, "years 1950 to 1959");
  check_input_error([&] { window(surface, Range{60, 50}); }, "backwards");
}

TEST_CASE("arrays that cannot be a surface are refused") {
  Surface surface = ending_in_open_group();
  surface.deaths[surface.grid.cell(3, 1951)] = -1;
  check_input_error([&] { window(surface); }, "deaths -1 at age 3 in 1951");
  surface.deaths.pop_back();
  check_input_error([&] { window(surface); }, "1109 values of deaths for 1110 cells");
  check_input_error([] { window(Surface{}); }, "no cells");
}

TEST_CASE("parallel_for runs each task once, and never two at once under one thread number") {
  for (const int threads : {1, 2, 5}) {
    for (const std::size_t count : {0, 1, 3, 200}) {
      std::vector<std::atomic<int>> calls(count);
      std::vector<std::atomic<int>> busy(threads);
      std::atomic<int> clashes = 0;
      parallel_for(count, threads, [&](std::size_t index, int thread) {
        clashes += busy.at(thread)++;
        ++calls.at(index);
        --busy.at(thread);
      });
      CHECK(std::ranges::all_of(calls, [](int times) { return times == 1; }));
      CHECK(clashes == 0);
    }
  }
}

TEST_CASE("parallel_for rethrows the exception of the lowest index") {
  const auto task = [](std::size_t index, int) {
    if (index >= 17) throw std::runtime_error(std::to_string(index));
  };
  for (const int threads : {1, 2, 5}) {
    CHECK_THROWS_WITH_AS(parallel_for(100, threads, task), "17", std::runtime_error);
  }
}

TEST_CASE("a thread count of 0 means the default") {
  CHECK(thread_count(3) == 3);
  CHECK(thread_count(0) >= 1);
}

TEST_CASE("a part of a job reports its share of the whole") {
  double told = 0;
  Execution{.progress = [&](std::string_view, double done) { told = done; }}
      .part(0.25, 0.75)
      .tell("stage", 0.25);
  CHECK(told == 0.375);
  CHECK_NOTHROW(Execution().part(0, 1).tell("stage", 0.5));
}

}  // namespace
}  // namespace marzipan::testing
