#include "io/hdf5/results_json.hpp"

#include <nlohmann/json.hpp>

#include <cmath>
#include <stdexcept>

namespace marzipan {
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(FoldSummary, fold, parameters, cohorts, periods)

static void to_json(nlohmann::json& json, const Range& range) { json = {range.first, range.last}; }
static void from_json(const nlohmann::json& json, Range& range) {
  range = {json.at(0), json.at(1)};
}

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Safeguarded, name, ages, years, cells)

static void to_json(nlohmann::json& json, const DeathsCheck& check) {
  json = {{"ages", check.ages},
          {"actual", check.actual},
          {"expected", check.expected},
          {"actual_over_expected", check.actual / check.expected}};
}

// JSON has no infinity, which a wild fit may expect.
static void from_json(const nlohmann::json& json, DeathsCheck& check) {
  const nlohmann::json& expected = json.at("expected");
  check = {json.at("ages"), json.at("actual"),
           expected.is_null() ? HUGE_VAL : expected.get<double>()};
}

// Settings that name no safeguards and no search had none, and Nelder-Mead's.
static void from_json(const nlohmann::json& json, Settings& settings) {
  settings.safeguards =
      json.value("safeguards", "") == to_string(Safeguards::on) ? Safeguards::on : Safeguards::off;
  settings.search = json.value("search", "") == to_string(Search::gradient) ? Search::gradient
                                                                            : Search::nelder_mead;
  json.at("method").get_to(settings.method);
  for (const auto& [key, ridges] :
       {std::pair{"cohorts", &settings.cohorts}, {"periods", &settings.periods}}) {
    if (json.at(key).is_array()) *ridges = {Ridges::Choice::listed, json.at(key)};
  }
}
}  // namespace marzipan

namespace marzipan::io {
namespace {

using Json = nlohmann::json;

// A warning may quote a name that is not UTF-8, which must not cost the user the result.
std::string dump(const Json& json) {
  return json.dump(-1, ' ', true, Json::error_handler_t::replace);
}

Json choice_of(const Ridges& ridges) {
  if (ridges.choice == Ridges::Choice::listed) return ridges.years;
  return ridges.choice == Ridges::Choice::all ? "all" : "auto";
}

}  // namespace

// The thread count is left out: it changes no result, so it should change no file.
std::string json_text(const Settings& settings) {
  Json json{{"method", settings.method},
            {"weights", to_string(settings.weights)},
            {"fixed", settings.fixed},
            {"cohorts", choice_of(settings.cohorts)},
            {"periods", choice_of(settings.periods)},
            {"solver", settings.solver},
            {"safeguards", to_string(settings.safeguards)},
            {"search", to_string(settings.search)}};
  if (settings.criterion != Criterion::bic) json["criterion"] = to_string(settings.criterion);
  if (settings.gap) json["gap"] = *settings.gap;
  if (settings.max_iterations) json["max_iterations"] = *settings.max_iterations;
  return dump(json);
}

std::string json_text(const Parameters& parameters) { return dump(parameters); }
std::string json_text(const std::vector<int>& years) { return dump(years); }
std::string json_text(const std::vector<std::string>& warnings) { return dump(warnings); }

std::string json_text(const std::vector<FoldSummary>& folds) { return dump(folds); }
std::string json_text(const std::vector<Safeguarded>& safeguarded) { return dump(safeguarded); }
std::string json_text(const std::vector<DeathsCheck>& checks) { return dump(checks); }

template <class T>
void from_json_text(const std::string& text, T& value) {
  try {
    Json::parse(text).get_to(value);
  } catch (const Json::exception& error) {
    throw std::runtime_error(error.what());
  }
}

template void from_json_text(const std::string&, Settings&);
template void from_json_text(const std::string&, Parameters&);
template void from_json_text(const std::string&, std::vector<int>&);
template void from_json_text(const std::string&, std::vector<std::string>&);
template void from_json_text(const std::string&, std::vector<FoldSummary>&);
template void from_json_text(const std::string&, std::vector<Safeguarded>&);
template void from_json_text(const std::string&, std::vector<DeathsCheck>&);

}  // namespace marzipan::io
