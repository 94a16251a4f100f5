#pragma once

// The result of a study.

#include <cstdint>
#include <string>
#include <vector>

#include "marzipan/cross_validate.hpp"

namespace marzipan {

// One method and weighting on one case.
struct Score {
  std::string method;
  Weights weights = Weights::none;
  std::string failure;    // why there is no score; empty if there is one
  Validation validation;  // empty after a failure. Against a truth, that stands for the observed.
  double cohort_mape = kMissing;  // per cent, where the true ridges are known
  double period_mape = kMissing;
};

// One window of one population and sex.
struct CaseScores {
  std::string population;
  Sex sex = Sex::unstated;
  Grid grid;
  Folds folds;  // empty if the data do not reach the window
  std::vector<Score> scores;
  std::string group = {};   // of the cases that are averaged together
  double noise = kMissing;  // the MAE that Poisson noise alone gives an observed log rate
};

struct StudyResult {
  std::string settings;  // JSON
  std::uint64_t seed = 0;
  std::string input_checksum;
  std::vector<CaseScores> cases;
};

// "0:60", as flags and study files spell it.
inline std::string to_string(Range range) {
  return std::to_string(range.first) + ":" + std::to_string(range.last);
}

// "failed", or how the least good of its fits ended.
inline std::string_view status_of(const Score& score) {
  return score.failure.empty() ? to_string(score.validation.status) : "failed";
}

}  // namespace marzipan
