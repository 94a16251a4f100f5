#include "study_summary.hpp"

#include <fmt/core.h>

#include "console.hpp"
#include "json.hpp"
#include "study/results.hpp"
#include "summary.hpp"

namespace marzipan::cli {
namespace {

std::string window_text(const Grid& grid) {
  return fmt::format("ages {}, years {}", to_string(grid.ages), to_string(grid.years));
}

void print_league(const study::League& league) {
  print_result(fmt::format("\n{}: {}\n",
                           league.window ? window_text(*league.window) : "all windows",
                           counted(league.cases, "case")));
  std::vector<std::vector<std::string>> rows{{"method", "weights", "mean MAE", "mean MSE", "wins"}};
  for (const study::Standing& standing : league.standings) {
    rows.push_back({standing.method, std::string(to_string(standing.weights)),
                    fmt::format("{:.5f}", standing.mean_mae),
                    fmt::format("{:.6f}", standing.mean_mse), std::to_string(standing.wins)});
  }
  print_table(rows);
}

}  // namespace

void print_leagues(const StudyResult& result) {
  for (const study::League& league : study::leagues(result)) print_league(league);
}

void print_scores_as_json(const StudyResult& result) {
  for (const CaseScores& each : result.cases) {
    Surface named;
    named.population = each.population;
    named.sex = each.sex;
    named.grid = each.grid;
    for (const Score& score : each.scores) {
      const auto known = [&](double value) {
        return score.failure.empty() ? std::optional(value) : std::nullopt;
      };
      const Validation& validation = score.validation;
      print_json(named, {{"method", score.method},
                         {"weights", to_string(score.weights)},
                         {"mae", known(validation.mae)},
                         {"mse", known(validation.mse)},
                         {"cells", validation.cells},
                         {"status", status_of(score)},
                         {"failure", score.failure},
                         {"warnings", validation.warnings}});
    }
  }
}

bool report_failures(const StudyResult& result) {
  constexpr std::size_t kMostShown = 10;
  std::size_t count = 0;
  for (const CaseScores& each : result.cases) {
    for (const Score& score : each.scores) {
      if (score.failure.empty() && score.validation.status == Status::optimal) continue;
      if (++count > kMostShown) continue;
      print_warning(fmt::format("{} {}, {}, {} with weights {}: {}", each.population,
                                to_string(each.sex), window_text(each.grid), score.method,
                                to_string(score.weights),
                                score.failure.empty() ? "a fit stopped short of the optimum"
                                                      : "failed: " + score.failure));
    }
  }
  if (count > 0) {
    print_warning(
        fmt::format("{} failed or fell short; 'marzipan export' gives each one's status. The means "
                    "leave out any case with a failure, and running again retries those.",
                    counted(count, "score")));
  }
  return count == 0;
}

}  // namespace marzipan::cli
