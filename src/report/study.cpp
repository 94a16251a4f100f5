// The numbers that page/study.js draws.

#include "report/page.hpp"
#include "study/league.hpp"

namespace marzipan::report {
namespace {

Json json_of(const CaseScores& each) {
  Json json{{"name", name_of(each.population, each.sex)}};
  for (const Score& score : each.scores) {
    json["mae"].push_back(score.validation.mae);
    json["mse"].push_back(score.validation.mse);
  }
  return json;
}

Json json_of(const study::League& league) {
  Json json{{"group", league.group},
            {"noise", league.noise},
            {"has_true_ridges", league.has_true_ridges}};
  for (const CaseScores* each : league.cases) json["cases"].push_back(json_of(*each));
  for (std::size_t i = 0; i < league.standings.size(); ++i) {
    const study::Standing& each = league.standings[i];
    json["standings"].push_back({{"name", each.name},
                                 {"mae", each.mae},
                                 {"mse", each.mse},
                                 {"mae_wins", each.mae_wins},
                                 {"mse_wins", each.mse_wins},
                                 {"cohort_mape", each.cohort_mape},
                                 {"period_mape", each.period_mape}});
    Json& row = json["differences"].emplace_back(Json::array());
    for (std::size_t j = 0; j < i; ++j) {
      const auto [mean, error] = study::paired_difference(league, i, j);
      row.push_back({mean, error});
    }
  }
  return json;
}

}  // namespace

void write_study(const std::filesystem::path& path, const StudyResult& result,
                 const io::Description& origin) {
  Json data{{"leagues", Json::array()}, {"troubles", study::troubles(result)}};
  for (const study::League& league : study::leagues(result))
    data["leagues"].push_back(json_of(league));
  write_page(path, "A study of smoothing methods", data, origin);
}

}  // namespace marzipan::report
