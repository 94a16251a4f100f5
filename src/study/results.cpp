#include "study/results.hpp"

#include <cmath>
#include <numbers>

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
  if (!score.failure.empty()) return score;
  if (each.truth.log_rate.empty()) {
    score.validation = Trial(each.surface, each.folds, weights).assemble(pieces);
    return score;
  }
  const Parameters& errors = pieces.front().ridge_errors;
  score.validation = score_against(each.truth, pieces.front());
  if (errors.contains("cohort")) score.cohort_mape = errors.at("cohort");
  if (errors.contains("period")) score.period_mape = errors.at("period");
  return score;
}

// The log of a Poisson count d has a standard deviation of about 1/sqrt(d).
double poisson_noise(const Surface& surface) {
  double sum = 0;
  double cells = 0;
  for (const double deaths : surface.deaths) {
    if (!(deaths > 0)) continue;
    sum += std::sqrt(2 / (std::numbers::pi * deaths));
    ++cells;
  }
  return cells > 0 ? sum / cells : kMissing;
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
    CaseScores scores{
        each.surface.population,    each.surface.sex, each.surface.grid, each.folds, {}, each.group,
        poisson_noise(each.surface)};
    for (const auto& [method, weights] : each.entrants) {
      scores.scores.push_back(score_of(each, tasks_of_case[index], records, method, weights));
    }
    result.cases.push_back(std::move(scores));
  }
  return result;
}

}  // namespace marzipan::study
