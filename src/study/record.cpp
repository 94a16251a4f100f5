#include "study/record.hpp"

#include <algorithm>
#include <cmath>
#include <new>
#include <nlohmann/json.hpp>

#include "core/spelling.hpp"
#include "core/stopwatch.hpp"
#include "marzipan/error.hpp"
#include "options/declarations.hpp"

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
  return {{"folds", folds},
          {"log_predicted", piece.log_predicted},
          {"solver", piece.solver},
          {"status", piece.status},
          {"gap", piece.gap},
          {"warnings", piece.warnings},
          {"ridge_errors", piece.ridge_errors}};
}

Piece piece_from(const Json& json) {
  Piece piece{{},
              json.at("log_predicted"),
              json.at("solver"),
              json.at("status"),
              json.at("gap"),
              json.at("warnings"),
              json.at("ridge_errors")};
  for (const Json& fold : json.at("folds")) {
    piece.folds.push_back(
        {fold.at("fold"), fold.at("parameters"), fold.at("cohorts"), fold.at("periods")});
  }
  return piece;
}

}  // namespace

Record run_task(const Plan& plan, const Task& task, const Execution& execution) {
  const Stopwatch stopwatch;
  const Case& each = plan.cases[task.case_index];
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
    try {
      record.pieces.emplace(
          method, finite(each.truth.log_rate.empty()
                             ? validate::Trial(each.surface, each.folds, task.weights)
                                   .predict(task.fold, settings, sharing)
                             : validate::fit_whole(each.surface, each.truth, settings, sharing)));
      respell(record.pieces[method].warnings, Spelling::flags);
    } catch (const Cancelled&) {
      throw Abandoned();
    } catch (const std::bad_alloc&) {
      record.failures[method] = "out of memory; give each rank more, and run the study again";
    } catch (const std::exception& error) {
      record.failures[method] = respelled(error.what(), Spelling::flags);
    }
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
