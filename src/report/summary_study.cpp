// The summary of a study: for each window, the errors by population, their means, wins and
// differences.

#include <fmt/format.h>

#include <cmath>

#include "core/surface.hpp"
#include "report/summary.hpp"
#include "validate/ranking.hpp"

namespace marzipan::report {
namespace {

// Errors are printed times 100, as in the literature.
std::string hundredths(double value, int digits = 3) {
  return std::isnan(value) ? "" : fmt::format("{:.{}f}", 100 * value, digits);
}

void add_by_population(const validate::Ranking& ranking, Text& text) {
  std::vector<Words> rows{{"MSE and MAE x 100"}};
  for (const validate::Standing& standing : ranking.standings)
    rows.front().push_back(standing.name);
  for (const validate::Case& each : ranking.cases) {
    auto& row = rows.emplace_back(1, fmt::format("{} {}", each.population, to_string(each.sex)));
    for (const validate::Standing& score : each.scores)
      row.push_back(hundredths(score.mse, 2) + " " + hundredths(score.mae, 2));
  }
  text.table(rows);
}

void add_means(const validate::Ranking& ranking, Text& text) {
  std::vector<Words> rows{{"x 100", "mean MSE", "mean MAE", "wins by MSE", "wins by MAE"}};
  if (ranking.has_true_ridges)
    rows.front().insert(rows.front().end(), {"cohort MAPE", "period MAPE"});
  for (const validate::Standing& each : ranking.standings) {
    rows.push_back({each.name, hundredths(each.mse), hundredths(each.mae),
                    fmt::format("{:.4g}", each.mse_wins), fmt::format("{:.4g}", each.mae_wins)});
    if (ranking.has_true_ridges)
      rows.back().insert(rows.back().end(), {hundredths(each.cohort_mape / 100, 1),
                                             hundredths(each.period_mape / 100, 1)});
  }
  if (std::isfinite(ranking.noise))
    rows.push_back({"Poisson noise", "", hundredths(ranking.noise)});
  text.table(rows);
}

void add_forecast_means(const validate::Ranking& ranking, Text& text) {
  std::vector<Words> rows{
      {"mean", "MAE x 100", "of years lived", "80% cover", "95% cover", "wins by MAE"}};
  for (const validate::Standing& each : ranking.standings) {
    rows.push_back({each.name, hundredths(each.mae),
                    fmt::format("{:.3f}", each.mae_life_expectancy), hundredths(each.cover80, 1),
                    hundredths(each.cover95, 1), fmt::format("{:.4g}", each.mae_wins)});
  }
  text.table(rows);
}

void add_differences(const validate::Ranking& ranking, Text& text) {
  const std::size_t count = ranking.standings.size();
  if (count < 2 || ranking.cases.size() < 2) return;
  std::vector<Words> rows{{"MAE x 100, row less column (s.e.)"}};
  for (std::size_t i = 1; i < count; ++i) {
    rows.front().push_back(ranking.standings[i - 1].name);
    auto& row = rows.emplace_back(1, ranking.standings[i].name);
    for (std::size_t j = 0; j < i; ++j) {
      const auto [mean, error] = validate::paired_difference(ranking, i, j);
      row.push_back(fmt::format("{:+.3f} ({:.3f})", 100 * mean, 100 * error));
    }
  }
  text.line();
  text.table(rows);
}

}  // namespace

void summarise_study(const Dataset& study, Text& text) {
  for (const validate::Ranking& ranking : validate::rankings(study)) {
    text.line();
    text.line(fmt::format("== {}: {}", ranking.group, counted(ranking.cases.size(), "case")));
    text.line();
    const bool is_backtest = ranking.cases.front().origin.has_value();
    if (!ranking.has_true_ridges && !is_backtest) {
      add_by_population(ranking, text);
      text.line();
    }
    is_backtest ? add_forecast_means(ranking, text) : add_means(ranking, text);
    add_differences(ranking, text);
  }
}

}  // namespace marzipan::report
