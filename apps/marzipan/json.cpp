#include "json.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "console.hpp"

namespace marzipan::cli {
namespace {

using Json = nlohmann::ordered_json;

struct ToJson {
  Json operator()(const std::optional<double>& value) const {
    return value ? Json(*value) : Json();
  }
  Json operator()(const JsonText& value) const { return Json::parse(value.text); }
  Json operator()(const auto& value) const { return Json(value); }
};

JsonFields joined(JsonFields first, const JsonFields& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace

std::string json_line(const JsonFields& fields) {
  Json object;
  for (const auto& [key, value] : fields) object[std::string(key)] = std::visit(ToJson{}, value);

  constexpr int kOneLine = -1;
  constexpr bool kAsciiOnly = true;  // so that no control character reaches a terminal
  return object.dump(kOneLine, ' ', kAsciiOnly, Json::error_handler_t::replace);
}

void print_json(const JsonFields& fields) { print_result(json_line(fields) + '\n'); }

void print_json(const Surface& surface, const JsonFields& fields) {
  const auto& [ages, years] = surface.grid;
  print_json(joined({{"population", surface.population},
                     {"sex", to_string(surface.sex)},
                     {"ages", std::vector{ages.first, ages.last}},
                     {"years", std::vector{years.first, years.last}}},
                    fields));
}

void print_json(const Surface& surface, const std::vector<CellKind>& kind, const Settings& settings,
                const JsonFields& fields) {
  const auto count = [&](CellKind wanted) -> std::size_t {
    return std::ranges::count(kind, wanted);
  };
  print_json(surface, joined({{"missing_cells", count(CellKind::missing)},
                              {"zero_death_cells", count(CellKind::zero_deaths)},
                              {"method", settings.method},
                              {"weights", to_string(settings.weights)},
                              {"safeguards", to_string(settings.safeguards)}},
                             fields));
}

}  // namespace marzipan::cli
