#pragma once

// How the methods of a study compare.

#include <optional>
#include <vector>

#include "marzipan/dataset.hpp"

namespace marzipan::validate {

// Of one method and weighting: in one case, or as means over a ranking's cases.
struct Standing {
  std::string name;  // the method, and its weights if it has any
  double mse = 0;
  double mae = 0;
  double cohort_mape = 0;  // per cent, where the true ridges are known
  double period_mape = 0;
  double mse_wins = 0;  // a win is the lowest error in a case, and a tie shares it
  double mae_wins = 0;

  // Of a back-test.
  double mae_life_expectancy = 0;
  double cover80 = 0;
  double cover95 = 0;
};

// One window of one population and sex.
struct Case {
  std::string population;
  Sex sex = Sex::unstated;
  std::string group;  // of the cases that are averaged together
  double noise = 0;   // the MAE that Poisson noise alone gives an observed log rate
  std::vector<Standing> scores = {};
  bool has_failure = false;
  std::optional<int> origin = {};  // of a back-test
};

struct Ranking {
  std::string group;
  std::vector<Case> cases = {};          // those with no failure, so that the means compare
  std::vector<Standing> standings = {};  // in the order of each case's scores
  double noise = 0;
  bool has_true_ridges = false;
};

// One for each group of cases.
std::vector<Ranking> rankings(const Dataset& study);

// A sentence for each score that failed, or whose fits fell short.
std::vector<std::string> troubles(const Dataset& study);

struct Difference {
  double mean;
  double standard_error;
};

// Of the MAE of two standings, case by case.
Difference paired_difference(const Ranking& ranking, std::size_t first, std::size_t second);

}  // namespace marzipan::validate
