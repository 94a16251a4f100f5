#include "study/record.hpp"

#include <algorithm>
#include <cmath>
#include <new>
#include <nlohmann/json.hpp>

#include "core/spelling.hpp"
#include "core/stopwatch.hpp"
#include "marzipan/error.hpp"
#include "options/declarations.hpp"
#include "validate/backtest.hpp"

namespace marzipan {

NLOHMANN_JSON_SERIALIZE_ENUM(Status, {{Status::stalled, "stalled"},
                                      {Status::optimal, "optimal"},
                                      {Status::iteration_limit, "iteration_limit"}})

namespace study {
namespace {

using Json = nlohmann::json;

// JSON has no way to write the others.
Piece finite(Piece piece) {
  const auto is_finite = [](double value) { return std::isfinite(value); };
  if (is_finite(piece.gap) && std::ranges::all_of(piece.log_predicted, is_finite)) return piece;
  throw std::runtime_error("the fit broke down, and its predictions are not finite");
}

Json json_of(const Piece& piece) {
  Json folds = Json::array();
  for (const auto& [fold, parameters, cohorts, periods] : piece.folds) {
    folds.push_back(
        {{"fold", fold}, {"parameters", parameters}, {"cohorts", cohorts}, {"periods", periods}});
  }
  Json json{{"folds", folds},
            {"log_predicted", piece.log_predicted},
            {"solver", piece.solver},
            {"status", piece.status},
            {"gap", piece.gap},
            {"warnings", piece.warnings},
            {"ridge_errors", piece.ridge_errors}};
  if (!piece.log_sd.empty()) json["log_sd"] = piece.log_sd;
  return json;
}

Piece piece_from(const Json& json) {
  Piece piece{{},
              json.at("log_predicted"),
              json.at("solver"),
              json.at("status"),
              json.at("gap"),
              json.at("warnings"),
              json.at("ridge_errors"),
              json.value("log_sd", std::vector<double>())};
  for (const Json& fold : json.at("folds")) {
    piece.folds.push_back(
        {fold.at("fold"), fold.at("parameters"), fold.at("cohorts"), fold.at("periods")});
  }
  return piece;
}

// One for each of the task's cases.
std::vector<Piece> pieces_of(const Plan& plan, const Task& task,
                             const std::vector<std::size_t>& cases, const Settings& settings,
                             const Execution& execution) {
  const Case& first = plan.cases[task.case_index];
  std::vector<Surface> surfaces;
  surfaces.reserve(cases.size());
  for (const std::size_t index : cases) surfaces.push_back(plan.cases[index].surface);
  std::vector<Piece> pieces;
  if (first.horizon > 0) {
    const bool is_joint = settings.joint && settings.method == "adaptive";
    pieces = validate::backtest(surfaces, first.origin,
                                {.method = settings.method, .joint = is_joint}, execution);
  } else if (first.truth.log_rate.empty()) {
    std::vector<validate::Trial> trials;
    trials.reserve(cases.size());
    for (const std::size_t index : cases)
      trials.emplace_back(plan.cases[index].surface, plan.cases[index].folds, settings);
    pieces = cases.size() > 1
                 ? validate::Trial::predict_jointly(trials, task.fold, settings, execution)
                 : std::vector{trials.front().predict(task.fold, settings, execution)};
  } else {
    for (const Fit& fit : cases.size() > 1
                              ? smooth_jointly(surfaces, settings, execution)
                              : std::vector{smooth_in(surfaces.front(), settings, execution)})
      pieces.push_back(validate::piece_of(fit, plan.cases[cases[pieces.size()]].truth));
  }
  for (Piece& piece : pieces) piece = finite(std::move(piece));
  return pieces;
}

}  // namespace

Record run_task(const Plan& plan, const Task& task, const Execution& execution) {
  const Stopwatch stopwatch;
  const std::vector cases = task.members.empty() ? std::vector{task.case_index} : task.members;
  Memo memo;
  Execution sharing = execution;
  sharing.memo = &memo;
  Settings settings;
  options::restore({options::model(settings), options::computing(settings)}, plan.model);
  settings.weights = task.weights;
  Record record;
  record.task = task.name;
  for (const std::string& method : task.methods) {
    settings.method = method;
    std::string failure;
    try {
      std::vector<Piece> pieces = pieces_of(plan, task, cases, settings, sharing);
      for (std::size_t k = 0; k < cases.size(); ++k) {
        respell(pieces[k].warnings, Spelling::flags);
        record.pieces.emplace(task.key(method, cases[k]), std::move(pieces[k]));
      }
      continue;
    } catch (const Cancelled&) {
      throw Abandoned();
    } catch (const std::bad_alloc&) {
      failure = "out of memory; give each rank more, and run the study again";
    } catch (const std::exception& error) {
      failure = respelled(error.what(), Spelling::flags);
    }
    for (const std::size_t index : cases) record.failures[task.key(method, index)] = failure;
  }
  record.seconds = stopwatch.seconds();
  return record;
}

std::string to_text(const Record& record) {
  Json pieces = Json::object();
  for (const auto& [method, piece] : record.pieces) pieces[method] = json_of(piece);
  return Json{{"task", record.task},
              {"seconds", record.seconds},
              {"methods", pieces},
              {"failures", record.failures}}
      .dump(-1, ' ', true, Json::error_handler_t::replace);
}

Record record_from(const std::string& text) {
  const Json json = Json::parse(text);
  Record record{json.at("task"), json.at("seconds"), {}, json.at("failures")};
  for (const auto& [method, piece] : json.at("methods").items())
    record.pieces[method] = piece_from(piece);
  return record;
}

}  // namespace study
}  // namespace marzipan
