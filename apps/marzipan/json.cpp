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
  Json operator()(const auto& value) const { return Json(value); }
};

}  // namespace

void print_json(const Surface& surface, const std::vector<CellKind>& kind, const Settings& settings,
                const JsonFields& fields) {
  const Grid& grid = surface.grid;
  Json object{{"population", surface.population},
              {"sex", to_string(surface.sex)},
              {"ages", {grid.ages.first, grid.ages.last}},
              {"years", {grid.years.first, grid.years.last}},
              {"missing_cells", std::ranges::count(kind, CellKind::missing)},
              {"zero_death_cells", std::ranges::count(kind, CellKind::zero_deaths)},
              {"method", settings.method},
              {"weights", to_string(settings.weights)}};
  for (const auto& [key, value] : fields) object[std::string(key)] = std::visit(ToJson{}, value);

  constexpr int kOneLine = -1;
  constexpr bool kAsciiOnly = true;  // so that no control character reaches a terminal
  print_result(object.dump(kOneLine, ' ', kAsciiOnly, Json::error_handler_t::replace) + '\n');
}

}  // namespace marzipan::cli
