#include "study_summary.hpp"

#include <fmt/core.h>

#include <cmath>

#include "console.hpp"
#include "json.hpp"
#include "study/league.hpp"
#include "summary.hpp"

namespace marzipan::cli {
namespace {

using Table = std::vector<std::vector<std::string>>;

// Errors are printed times 100, as in the literature.
std::string hundredths(double value, int digits = 3) {
  return std::isnan(value) ? "" : fmt::format("{:.{}f}", 100 * value, digits);
}

void print_by_population(const study::League& league) {
  Table rows{{"MSE and MAE x 100"}};
  for (const study::Standing& standing : league.standings) rows.front().push_back(standing.name);
  for (const CaseScores* each : league.cases) {
    auto& row = rows.emplace_back(1, fmt::format("{} {}", each->population, to_string(each->sex)));
    for (const Score& score : each->scores)
      row.push_back(hundredths(score.validation.mse, 2) + " " +
                    hundredths(score.validation.mae, 2));
  }
  print_table(rows);
}

void print_means(const study::League& league) {
  Table rows{{"x 100", "mean MSE", "mean MAE", "wins by MSE", "wins by MAE"}};
  if (league.has_true_ridges)
    rows.front().insert(rows.front().end(), {"cohort MAPE", "period MAPE"});
  for (const study::Standing& each : league.standings) {
    rows.push_back({each.name, hundredths(each.mse), hundredths(each.mae),
                    fmt::format("{:.4g}", each.mse_wins), fmt::format("{:.4g}", each.mae_wins)});
    if (league.has_true_ridges)
      rows.back().insert(rows.back().end(), {hundredths(each.cohort_mape / 100, 1),
                                             hundredths(each.period_mape / 100, 1)});
  }
  if (std::isfinite(league.noise)) rows.push_back({"Poisson noise", "", hundredths(league.noise)});
  print_table(rows);
}

void print_differences(const study::League& league) {
  const std::size_t count = league.standings.size();
  if (count < 2 || league.cases.size() < 2) return;
  Table rows{{"MAE x 100, row less column (s.e.)"}};
  for (std::size_t i = 1; i < count; ++i) {
    rows.front().push_back(league.standings[i - 1].name);
    auto& row = rows.emplace_back(1, league.standings[i].name);
    for (std::size_t j = 0; j < i; ++j) {
      const auto [mean, error] = study::paired_difference(league, i, j);
      row.push_back(fmt::format("{:+.3f} ({:.3f})", 100 * mean, 100 * error));
    }
  }
  print_result("\n");
  print_table(rows);
}

}  // namespace

void print_leagues(const StudyResult& result) {
  for (const study::League& league : study::leagues(result)) {
    print_result(
        '\n' +
        printable(fmt::format("== {}: {}", league.group, counted(league.cases.size(), "case"))) +
        "\n\n");
    if (!league.has_true_ridges) {
      print_by_population(league);
      print_result("\n");
    }
    print_means(league);
    print_differences(league);
  }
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
                         {"cohort_mape", score.cohort_mape},
                         {"period_mape", score.period_mape},
                         {"cells", validation.cells},
                         {"status", status_of(score)},
                         {"failure", score.failure},
                         {"warnings", validation.warnings}});
    }
  }
}

bool report_failures(const StudyResult& result) {
  constexpr std::size_t kMostShown = 10;
  const std::vector<std::string> troubles = study::troubles(result);
  const std::size_t count = troubles.size();
  for (std::size_t i = 0; i < std::min(count, kMostShown); ++i) print_warning(troubles[i]);
  if (count > 0) {
    print_warning(
        fmt::format("{} failed or fell short; 'marzipan export' gives each one's status. The means "
                    "leave out any case with a failure, and running again retries those.",
                    counted(count, "score")));
  }
  return count == 0;
}

}  // namespace marzipan::cli
