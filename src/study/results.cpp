#include "study/results.hpp"

#include <algorithm>

namespace marzipan::study {
namespace {

// `tasks` are the case's own, in the order of their folds.
Score score_of(const Case& each, const std::vector<const Task*>& tasks, const Records& records,
               const std::string& method, Weights weights) {
  Score score{method, weights, each.failure, {}};
  std::vector<Piece> pieces;
  for (const Task* task : tasks) {
    if (task->weights != weights || !score.failure.empty()) continue;
    const Record& record = records.at(task->name);
    if (record.failures.contains(method)) {
      score.failure = record.failures.at(method);
    } else {
      pieces.push_back(record.pieces.at(method));
    }
  }
  if (score.failure.empty())
    score.validation = Trial(each.surface, each.folds, weights).assemble(pieces);
  return score;
}

void add(const CaseScores& each, League& league) {
  league.standings.resize(each.scores.size());
  const auto mae = [](const Score& score) { return score.validation.mae; };
  const double least = mae(std::ranges::min(each.scores, {}, mae));
  ++league.cases;
  for (std::size_t i = 0; i < each.scores.size(); ++i) {
    const Score& score = each.scores[i];
    Standing& standing = league.standings[i];
    standing.method = score.method;
    standing.weights = score.weights;
    standing.mean_mae += (score.validation.mae - standing.mean_mae) / league.cases;
    standing.mean_mse += (score.validation.mse - standing.mean_mse) / league.cases;
    standing.wins += mae(score) == least ? 1 : 0;
  }
}

}  // namespace

std::optional<StudyResult> gather(const Plan& plan, const Records& records) {
  std::vector<std::vector<const Task*>> tasks_of_case(plan.cases.size());
  for (const Task& task : plan.tasks) {
    if (!records.contains(task.name)) return std::nullopt;
    tasks_of_case[task.case_index].push_back(&task);
  }
  StudyResult result{plan.settings, plan.seed, plan.input_checksum, {}};
  for (std::size_t index = 0; index < plan.cases.size(); ++index) {
    const Case& each = plan.cases[index];
    CaseScores scores{each.surface.population, each.surface.sex, each.surface.grid, each.folds, {}};
    for (const auto& [method, weights] : plan.entrants) {
      scores.scores.push_back(score_of(each, tasks_of_case[index], records, method, weights));
    }
    result.cases.push_back(std::move(scores));
  }
  return result;
}

std::vector<League> leagues(const StudyResult& result) {
  std::vector<League> tables;
  League overall;
  for (const CaseScores& each : result.cases) {
    if (!std::ranges::all_of(each.scores, &std::string::empty, &Score::failure)) continue;
    auto table = std::ranges::find(tables, std::optional(each.grid), &League::window);
    if (table == tables.end()) table = tables.insert(table, {each.grid, 0, {}});
    add(each, *table);
    add(each, overall);
  }
  if (tables.size() > 1) tables.push_back(overall);
  return tables;
}

}  // namespace marzipan::study
