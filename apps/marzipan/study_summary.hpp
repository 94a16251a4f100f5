// What is printed of a study's result.
#pragma once

#include "core/scores.hpp"

namespace marzipan::cli {

// To standard output: for each window, the errors by population, their means, wins and differences.
void print_leagues(const StudyResult& result);

// One object for each score.
void print_scores_as_json(const StudyResult& result);

// Warns of each score that failed or rests on a fit that stopped short. True if there is none.
bool report_failures(const StudyResult& result);

}  // namespace marzipan::cli
