#pragma once

#include <cmath>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "marzipan/error.hpp"
#include "marzipan/settings.hpp"
#include "marzipan/surface.hpp"
#include "support/numbers.hpp"

namespace marzipan::testing {

using LogRate = std::function<double(int age, int year)>;

inline double plane(int age, int year) { return -9 + 0.08 * age - 0.015 * (year - 1950); }

// Deaths and exposures, with no rates.
inline Surface surface_of(const Grid& grid, const LogRate& log_rate, double exposure = 1e6) {
  Surface surface;
  surface.grid = grid;
  surface.exposure.assign(grid.size(), exposure);
  surface.rate.assign(grid.size(), kMissing);
  for (std::size_t cell = 0; cell < grid.size(); ++cell) {
    surface.deaths.push_back(exposure * std::exp(log_rate(grid.age(cell), grid.year(cell))));
  }
  return surface;
}

inline constexpr Grid kSmallGrid{{20, 36}, {1950, 1962}};
inline constexpr int kRaisedCohort = 1928;
inline constexpr int kRaisedYear = 1957;

// A curved surface with noise, in which one cohort and one year stand out.
inline Surface noisy_surface(const Grid& grid = kSmallGrid, std::uint64_t seed = 1) {
  Random random(seed);
  return surface_of(grid, [&](int age, int year) {
    return plane(age, year) + 0.3 * std::sin(age / 4.0) + (year - age == kRaisedCohort ? 0.4 : 0) +
           (year == kRaisedYear ? 0.7 : 0) + random.uniform(-0.08, 0.08);
  });
}

inline Ridges listed(std::vector<int> years) { return {Ridges::Choice::listed, std::move(years)}; }
inline Ridges all_ridges() { return {Ridges::Choice::all, {}}; }

// Settings that leave nothing to be chosen.
inline Settings fixed_settings(Ridges cohorts = listed({}), Ridges periods = listed({})) {
  Settings settings;
  settings.fixed = {{"lambda_xx", 0.5},   {"lambda_xt", 0.5},    {"lambda_tt", 0.5},
                    {"lambda_cohort", 5}, {"theta_cohort", 0.1}, {"lambda_period", 5},
                    {"theta_period", 0.1}};
  settings.cohorts = std::move(cohorts);
  settings.periods = std::move(periods);
  return settings;
}

inline bool mentions(const std::vector<std::string>& messages, const std::string& words) {
  return std::ranges::any_of(
      messages, [&](const std::string& message) { return message.find(words) != message.npos; });
}

inline void check_input_error(const std::function<void()>& action, const char* words) {
  CHECK_THROWS_WITH_AS(action(), doctest::Contains(words), InputError);
}

// Runs a job, and checks that the progress it reports never goes back and ends at 1.
inline void check_progress(const std::function<void(const Progress&)>& job) {
  std::vector<double> shares;
  job([&](std::string_view, double done) { shares.push_back(done); });
  REQUIRE(!shares.empty());
  CHECK(shares.front() >= 0);
  CHECK(std::ranges::is_sorted(shares));
  CHECK(shares.back() == 1);
}

}  // namespace marzipan::testing
