#pragma once

// From the records of tasks to scores, and from scores to a league table.

#include <optional>
#include <vector>

#include "core/scores.hpp"
#include "study/record.hpp"

namespace marzipan::study {

// Nothing, unless every task has a record.
std::optional<StudyResult> gather(const Plan& plan, const Records& records);

struct Standing {
  std::string method;
  Weights weights = Weights::none;
  double mean_mae = 0;
  double mean_mse = 0;
  int wins = 0;  // cases in which no other had a lower MAE
};

struct League {
  std::optional<Grid> window;  // nothing for all the windows together
  int cases = 0;  // only those in which every method has a score, so that means compare
  std::vector<Standing> standings;
};

// One for each window, and one for them all if there are several.
std::vector<League> leagues(const StudyResult& result);

}  // namespace marzipan::study
