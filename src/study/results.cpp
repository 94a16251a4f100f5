#include "study/results.hpp"

#include <cmath>
#include <numbers>

#include "core/dataset.hpp"
#include "core/json.hpp"
#include "core/spelling.hpp"
#include "core/surface.hpp"
#include "smooth/parts.hpp"
#include "validate/backtest.hpp"

namespace marzipan::study {
namespace {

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

Validation failed(std::size_t cells) {
  Validation none;
  none.kind.assign(cells, CellKind::missing);
  none.log_observed = none.log_predicted = std::vector(cells, kMissing);
  none.mae = none.mse = none.gap = kMissing;
  return none;
}

void add_forecast_scores(const Case& each, const Piece* piece, Part& part) {
  const auto [expectancy, cover80, cover95] =
      piece == nullptr ? validate::ForecastScores()
                       : validate::score_forecast(each.surface, each.origin, *piece);
  Json attributes = object_from(part.attributes);
  attributes.update({{"origin", each.origin},
                     {"horizon", each.horizon},
                     {"mae_life_expectancy", expectancy},
                     {"cover80", cover80},
                     {"cover95", cover95}});
  part.attributes = text_of(attributes);
}

// `tasks` are the case's own, in the order of their folds.
Part score_of(const Plan& plan, std::size_t index, const std::vector<const Task*>& tasks,
              const Records& records, const Settings& entrant) {
  const Case& each = plan.cases[index];
  std::string failure = each.failure;
  std::vector<Piece> pieces;
  for (const Task* task : tasks) {
    if (task->weights != entrant.weights || !failure.empty() ||
        std::ranges::count(task->methods, entrant.method) == 0)
      continue;
    const Record& record = records.at(task->name);
    const std::string key = task->key(entrant.method, index);
    if (record.failures.contains(key)) {
      failure = record.failures.at(key);
    } else {
      pieces.push_back(record.pieces.at(key));
    }
  }
  Validation validation =
      !failure.empty() ? failed(each.folds.size())
      : each.truth.log_rate.empty()
          ? validate::Trial(each.surface, each.folds, each.horizon > 0 ? Settings() : entrant)
                .assemble(pieces)
          : validate::score_against(each.truth, pieces.front());
  respell(validation.warnings, Spelling::flags);
  const auto ridge_error = [&](const char* kind) {
    const bool is_known = failure.empty() && pieces.front().ridge_errors.contains(kind);
    return is_known ? pieces.front().ridge_errors.at(kind) : kMissing;
  };

  Surface named;
  named.population = each.surface.population;
  named.sex = each.surface.sex;
  named.grid = each.surface.grid;
  Part part = part_of(named, validation, each.folds, Tuning::nested, entrant);
  if (each.folds.empty()) part.columns.clear();
  const Json scored = object_from(part.attributes);
  part.attributes = text_of({{"method", entrant.method},
                             {"weights", to_string(entrant.weights)},
                             {"mae", validation.mae},
                             {"mse", validation.mse},
                             {"cohort_mape", ridge_error("cohort")},
                             {"period_mape", ridge_error("period")},
                             {"cells", validation.cells},
                             {"status", failure.empty() ? to_string(validation.status) : "failed"},
                             {"failure", respelled(failure, Spelling::flags)},
                             {"warnings", validation.warnings},
                             {"case", index},
                             {"group", each.group},
                             {"noise", each.horizon > 0 ? kMissing : poisson_noise(each.surface)},
                             {"gap", validation.gap},
                             {"solver", validation.solver},
                             {"folds", scored.at("folds")}});
  if (each.horizon > 0)
    add_forecast_scores(each, failure.empty() ? &pieces.front() : nullptr, part);
  return part;
}

}  // namespace

std::optional<Dataset> gather(const Plan& plan, const Records& records) {
  std::vector<std::vector<const Task*>> tasks_of_case(plan.cases.size());
  for (const Task& task : plan.tasks) {
    if (!records.contains(task.name)) return std::nullopt;
    if (task.members.empty()) tasks_of_case[task.case_index].push_back(&task);
    for (const std::size_t member : task.members) tasks_of_case[member].push_back(&task);
  }
  Dataset result = result_from({}, "study", plan.settings);
  result.seed = plan.seed;
  result.input_checksum = plan.input_checksum;
  for (std::size_t index = 0; index < plan.cases.size(); ++index) {
    for (const auto& [method, weights] : plan.cases[index].entrants)
      result.parts.push_back(
          score_of(plan, index, tasks_of_case[index], records, {method, weights}));
  }
  return result;
}

}  // namespace marzipan::study
