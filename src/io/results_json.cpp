#include "io/results_json.hpp"

#include <nlohmann/json.hpp>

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
  return dump({{"method", settings.method},
               {"weights", to_string(settings.weights)},
               {"fixed", settings.fixed},
               {"cohorts", choice_of(settings.cohorts)},
               {"periods", choice_of(settings.periods)},
               {"solver", settings.solver}});
}

std::string json_text(const Parameters& parameters) { return dump(parameters); }
std::string json_text(const std::vector<int>& years) { return dump(years); }
std::string json_text(const std::vector<std::string>& warnings) { return dump(warnings); }

std::string json_text(const std::vector<FoldSummary>& folds) {
  Json list = Json::array();
  for (const FoldSummary& fold : folds) {
    list.push_back({{"fold", fold.fold},
                    {"parameters", fold.parameters},
                    {"cohorts", fold.cohorts},
                    {"periods", fold.periods}});
  }
  return dump(list);
}

}  // namespace marzipan::io
