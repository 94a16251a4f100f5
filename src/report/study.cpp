// The numbers that page/study.js draws.

#include "report/page.hpp"
#include "validate/ranking.hpp"

namespace marzipan::report {
namespace {

Json json_of(const validate::Case& each) {
  Json json{{"name", name_of(each.population, each.sex) +
                         (each.origin ? " from " + std::to_string(*each.origin) : "")}};
  for (const validate::Standing& score : each.scores) {
    json["mae"].push_back(score.mae);
    json["mse"].push_back(score.mse);
  }
  return json;
}

Json json_of(const validate::Ranking& ranking) {
  Json json{{"group", ranking.group},
            {"noise", ranking.noise},
            {"has_true_ridges", ranking.has_true_ridges}};
  for (const validate::Case& each : ranking.cases) json["cases"].push_back(json_of(each));
  for (const validate::Standing& each : ranking.standings) {
    json["standings"].push_back({{"name", each.name},
                                 {"mae", each.mae},
                                 {"mse", each.mse},
                                 {"mae_wins", each.mae_wins},
                                 {"mse_wins", each.mse_wins},
                                 {"cohort_mape", each.cohort_mape},
                                 {"period_mape", each.period_mape},
                                 {"mae_life_expectancy", each.mae_life_expectancy},
                                 {"cover80", each.cover80},
                                 {"cover95", each.cover95}});
  }
  return json;
}

}  // namespace

Json study_data(const Dataset& study) {
  Json data{{"rankings", Json::array()}, {"troubles", validate::troubles(study)}};
  for (const validate::Ranking& ranking : validate::rankings(study))
    data["rankings"].push_back(json_of(ranking));
  return data;
}

}  // namespace marzipan::report
