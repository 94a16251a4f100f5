#pragma once

// How the methods of a study compare.

#include <vector>

#include "core/scores.hpp"

namespace marzipan::study {

// Means over a league's cases. A win is the lowest error in a case, and a tie shares it.
struct Standing {
  std::string name;  // the method, and its weights if it has any
  double mse = 0;
  double mae = 0;
  double mse_wins = 0;
  double mae_wins = 0;
  double cohort_mape = 0;
  double period_mape = 0;
};

struct League {
  std::string group;
  std::vector<const CaseScores*>
      cases;  // only those in which every method has a score, so that means compare
  std::vector<Standing> standings = {};  // in the order of each case's scores
  double noise = 0;
  bool has_true_ridges = false;
};

// One for each group of cases. They point into the result.
std::vector<League> leagues(const StudyResult& result);

// A sentence for each score that failed, or whose fits fell short.
std::vector<std::string> troubles(const StudyResult& result);

struct Difference {
  double mean;
  double standard_error;
};

// Of the MAE of two standings, case by case.
Difference paired_difference(const League& league, std::size_t first, std::size_t second);

}  // namespace marzipan::study
