#include <fmt/core.h>

#include <cmath>

#include "io/study_file.hpp"
#include "io/text/csv_names.hpp"

namespace marzipan::io {
namespace {

std::string number(double value) { return std::isnan(value) ? "" : fmt::format("{}", value); }

std::string score_row(const Score& score) {
  if (!score.failure.empty()) return fmt::format(",,,,,failed,{}\n", name_to_field(score.failure));
  const Validation& validation = score.validation;
  return fmt::format("{},{},{},{},{},{},\n", validation.mse, validation.mae,
                     number(score.cohort_mape), number(score.period_mape), validation.cells,
                     status_of(score));
}

constexpr std::string_view kKeyColumns = "population,sex,years,ages,method,weights";

std::string key_of(const CaseScores& each, const Score& score) {
  return fmt::format("{},{},{},{},{},{},", name_to_field(each.population), to_string(each.sex),
                     to_string(each.grid.years), to_string(each.grid.ages),
                     name_to_field(score.method), to_string(score.weights));
}

}  // namespace

void write_csv(OutputFile& file, const StudyResult& result) {
  file.write(fmt::format("{},mse,mae,cohort_mape,period_mape,cells,status,failure\n", kKeyColumns));
  for (const CaseScores& each : result.cases) {
    for (const Score& score : each.scores) file.write(key_of(each, score) + score_row(score));
  }
}

void write_predictions_csv(OutputFile& file, const StudyResult& result) {
  file.write(fmt::format("{},year,age,fold,log_observed,log_predicted\n", kKeyColumns));
  for (const CaseScores& each : result.cases) {
    for (const Score& score : each.scores) {
      const std::string key = key_of(each, score);
      const Validation& validation = score.validation;
      for (std::size_t cell = 0; cell < validation.log_predicted.size(); ++cell) {
        if (each.folds[cell] == 0) continue;
        file.write(fmt::format("{}{},{},{},{},{}\n", key, each.grid.year(cell), each.grid.age(cell),
                               each.folds[cell], number(validation.log_observed[cell]),
                               number(validation.log_predicted[cell])));
      }
    }
  }
}

}  // namespace marzipan::io
