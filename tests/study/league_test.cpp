#include "study/league.hpp"

#include <doctest/doctest.h>

namespace marzipan::testing {
namespace {

CaseScores scored(const std::string& group, const std::vector<double>& errors) {
  CaseScores each;
  each.group = group;
  for (const double error : errors) {
    Score& score = each.scores.emplace_back();
    score.validation.mae = error;
    if (error < 0) score.failure = "failed";
  }
  return each;
}

TEST_CASE(
    "a league has means, shared wins and paired differences, over the cases that all methods "
    "scored") {
  StudyResult result;
  result.cases = {scored("a", {1, 2}), scored("b", {9, 9}), scored("a", {3, 3}),
                  scored("a", {2, 7}), scored("a", {50, -1})};
  const auto leagues = study::leagues(result);
  REQUIRE(leagues.size() == 2);
  const study::League& league = leagues.front();
  CHECK(league.standings[0].mae == doctest::Approx(2));
  CHECK(league.standings[0].mae_wins == 2.5);
  CHECK(league.standings[1].mae_wins == 0.5);
  const auto [mean, error] = study::paired_difference(league, 1, 0);  // of 1, 0 and 5
  CHECK(mean == doctest::Approx(2));
  CHECK(error * error == doctest::Approx(7.0 / 3));
}

}  // namespace
}  // namespace marzipan::testing
