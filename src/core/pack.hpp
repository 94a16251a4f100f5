#pragma once

// Values as bytes, on their way between the ranks of one job. Nothing is ever stored this way.

#include <cereal/archives/binary.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/utility.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>
#include <string>

#include "core/truth.hpp"
#include "marzipan/cross_validate.hpp"

namespace marzipan {

template <class T>
std::string pack(const T& value) {
  std::ostringstream bytes;
  cereal::BinaryOutputArchive{bytes}(value);
  return std::move(bytes).str();
}

template <class T>
T unpack(const std::string& bytes) {
  std::istringstream stream(bytes);
  T value{};
  cereal::BinaryInputArchive{stream}(value);
  return value;
}

// Each binds every member by name, so that a new member cannot be forgotten here.

void serialize(auto& archive, Range& range) { archive(range.first, range.last); }
void serialize(auto& archive, Grid& grid) { archive(grid.ages, grid.years); }

void serialize(auto& archive, Count& count) {
  auto& [cells, is_open, least, most] = count;
  archive(cells, is_open, least, most);
}

void serialize(auto& archive, Surface& surface) {
  auto& [population, sex, grid, open, deaths, exposure, rate, value, age_groups, year_groups,
         open_ages, death_counts, exposure_counts] = surface;
  archive(population, sex, grid, open, deaths, exposure, rate, value, age_groups, year_groups,
          open_ages, death_counts, exposure_counts);
}

void serialize(auto& archive, Truth& truth) {
  auto& [log_rate, cohort, period, variance] = truth;
  archive(log_rate, cohort, period, variance);
}

void serialize(auto& archive, Interval& interval) { archive(interval.lower, interval.upper); }

void serialize(auto& archive, Safeguarded& safeguarded) {
  auto& [name, ages, years, cells] = safeguarded;
  archive(name, ages, years, cells);
}

void serialize(auto& archive, DeathsCheck& check) {
  auto& [ages, actual, expected] = check;
  archive(ages, actual, expected);
}

void serialize(auto& archive, Fit& fit) {
  auto& [kind, observed, fitted, smooth, cohort, period, whole, of_cohort, of_period, parameters,
         cohorts, periods, score, solver, status, objective, gap, iterations, warnings, basis,
         safeguarded, checks, search, variances] = fit;
  archive(kind, observed, fitted, smooth, cohort, period, whole, of_cohort, of_period, parameters,
          cohorts, periods, score, solver, status, objective, gap, iterations, warnings, basis,
          safeguarded, checks, search, variances);
}

void serialize(auto& archive, FoldSummary& summary) {
  auto& [fold, parameters, cohorts, periods] = summary;
  archive(fold, parameters, cohorts, periods);
}

void serialize(auto& archive, Validation& validation) {
  auto& [kind, observed, predicted, folds, mae, mse, cells, solver, status, gap, warnings] =
      validation;
  archive(kind, observed, predicted, folds, mae, mse, cells, solver, status, gap, warnings);
}

}  // namespace marzipan
