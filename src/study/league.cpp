#include "study/league.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace marzipan::study {
namespace {

double share_of_win(const CaseScores& each, const Score& own, double Validation::*error) {
  double ties = 0;
  for (const Score& other : each.scores) {
    if (other.validation.*error < own.validation.*error) return 0;
    if (other.validation.*error == own.validation.*error) ++ties;
  }
  return 1 / ties;
}

void tally(League& league) {
  const auto count = static_cast<double>(league.cases.size());
  league.standings.resize(league.cases.front()->scores.size());
  for (const CaseScores* each : league.cases) {
    league.noise += each->noise / count;
    for (std::size_t i = 0; i < each->scores.size(); ++i) {
      const Score& score = each->scores[i];
      Standing& standing = league.standings[i];
      standing.name = score.method + (score.weights == Weights::none ? "" : " weighted");
      standing.mse += score.validation.mse / count;
      standing.mae += score.validation.mae / count;
      standing.mse_wins += share_of_win(*each, score, &Validation::mse);
      standing.mae_wins += share_of_win(*each, score, &Validation::mae);
      standing.cohort_mape += score.cohort_mape / count;
      standing.period_mape += score.period_mape / count;
      league.has_true_ridges |=
          std::isfinite(score.cohort_mape) || std::isfinite(score.period_mape);
    }
  }
}

}  // namespace

std::vector<League> leagues(const StudyResult& result) {
  std::vector<League> all;
  for (const CaseScores& each : result.cases) {
    if (!std::ranges::all_of(each.scores, &std::string::empty, &Score::failure)) continue;
    auto league = std::ranges::find_if(all, [&](const League& other) {
      return other.group == each.group && other.cases.front()->scores.size() == each.scores.size();
    });
    if (league == all.end()) league = all.insert(league, {each.group, {}});
    league->cases.push_back(&each);
  }
  for (League& league : all) tally(league);
  return all;
}

std::vector<std::string> troubles(const StudyResult& result) {
  std::vector<std::string> sentences;
  for (const CaseScores& each : result.cases) {
    for (const Score& score : each.scores) {
      if (score.failure.empty() && score.validation.status == Status::optimal) continue;
      sentences.push_back(fmt::format("{} {}, ages {}, years {}, {} with weights {}: {}",
                                      each.population, to_string(each.sex),
                                      to_string(each.grid.ages), to_string(each.grid.years),
                                      score.method, to_string(score.weights),
                                      score.failure.empty() ? "a fit stopped short of the optimum"
                                                            : "failed: " + score.failure));
    }
  }
  return sentences;
}

Difference paired_difference(const League& league, std::size_t first, std::size_t second) {
  const auto count = static_cast<double>(league.cases.size());
  const double mean = league.standings[first].mae - league.standings[second].mae;
  double squares = 0;
  for (const CaseScores* each : league.cases) {
    squares += std::pow(
        each->scores[first].validation.mae - each->scores[second].validation.mae - mean, 2);
  }
  return {mean, std::sqrt(squares / (count - 1) / count)};
}

}  // namespace marzipan::study
