#pragma once

// Small made-up results, with every kind of cell and every field filled in.

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "marzipan/files.hpp"
#include "smooth/parts.hpp"

namespace marzipan::testing {

inline bool same(const std::vector<double>& a, const std::vector<double>& b) {
  return std::ranges::equal(
      a, b, [](double x, double y) { return x == y || (std::isnan(x) && std::isnan(y)); });
}

inline Surface sample_surface(std::string population = "AAA", Sex sex = Sex::female) {
  return {.population = std::move(population),
          .sex = sex,
          .grid = {.ages = {98, 99}, .years = {2000, 2001}},
          .last_age_is_open = true,
          .deaths = {1, 0, kMissing, 4},
          .exposure = {8, 8, 8, 8},
          .rate = {0.125, 0, kMissing, 0.5}};
}

inline Fit sample_fit() {
  using enum CellKind;
  return {.kind = {observed, zero_deaths, missing, observed},
          .log_observed = {-2, kMissing, kMissing, -0.75},
          .log_fitted = {0, 0, 0, 0},
          .log_smooth = {-0.5, 0, 0.1 + 0.2, -1e-300},
          .cohort_effect = {0.5, 0, 0, 1e-300},
          .period_effect = {0, 0, -(0.1 + 0.2), 0},
          .parameters = {{"lambda_xx", 0.1}},
          .cohorts = {1902},
          .periods = {2000, 2001},
          .score = 0.25,
          .solver = "lanes",
          .status = Status::stalled,
          .objective = 2.75,
          .gap = 1e-5,
          .iterations = 12,
          .warnings = {"a \"warning\""}};
}

inline Part fit_part(Surface surface = sample_surface()) {
  return part_of(std::move(surface), sample_fit(), {});
}

inline Part validation_part() {
  const Fit fit = sample_fit();
  const Validation validation{
      .kind = fit.kind,
      .log_observed = fit.log_observed,
      .log_predicted = {-2.5, kMissing, -1, -0.25},
      .folds = {{1, {{"lambda_xx", 0.5}}, {1902}, {}}, {2, {{"lambda_xx", 2}}, {}, {2001}}},
      .mae = 0.5,
      .mse = 0.25,
      .cells = 2,
      .solver = "cholmod",
      .status = Status::optimal,
      .gap = 1e-9,
      .warnings = {}};
  return part_of(sample_surface(), validation, {1, 0, 2, 2}, Tuning::once, {});
}

inline constexpr auto kSampleSettings =
    R"({"cohorts":"auto","fixed":{"lambda_xx":0.1},"method":"marcip1","periods":[2000,2001],)"
    R"("solver":"auto","weights":"poisson"})";

inline Dataset sample_result(const char* kind, std::vector<Part> parts) {
  return {kind, std::move(parts), kSampleSettings, UINT64_MAX, "0.1.0"};
}

}  // namespace marzipan::testing
