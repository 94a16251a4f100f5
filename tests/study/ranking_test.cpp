#include "validate/ranking.hpp"

#include <doctest/doctest.h>

#include "core/json.hpp"

namespace marzipan::testing {
namespace {

void add_case(Dataset& study, const std::string& group, const std::vector<double>& errors) {
  const std::size_t index = study.parts.size();
  for (const double error : errors) {
    Json score{{"case", index},
               {"group", group},
               {"method", "l1"},
               {"weights", "none"},
               {"status", error < 0 ? "failed" : "optimal"}};
    for (const char* key : {"mae", "mse", "cohort_mape", "period_mape", "noise"})
      score[key] = error;
    study.parts.push_back({.attributes = text_of(score)});
  }
}

TEST_CASE(
    "a ranking has means, shared wins and paired differences, over the cases that all methods "
    "scored") {
  Dataset result;
  add_case(result, "a", {1, 2});
  add_case(result, "b", {9, 9});
  add_case(result, "a", {3, 3});
  add_case(result, "a", {2, 7});
  add_case(result, "a", {50, -1});
  const auto rankings = validate::rankings(result);
  REQUIRE(rankings.size() == 2);
  const validate::Ranking& ranking = rankings.front();
  CHECK(ranking.standings[0].mae == doctest::Approx(2));
  CHECK(ranking.standings[0].mae_wins == 2.5);
  CHECK(ranking.standings[1].mae_wins == 0.5);
  const auto [mean, error] = validate::paired_difference(ranking, 1, 0);  // of 1, 0 and 5
  CHECK(mean == doctest::Approx(2));
  CHECK(error * error == doctest::Approx(7.0 / 3));
}

}  // namespace
}  // namespace marzipan::testing
