// The summary of a forecast.

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "core/surface.hpp"
#include "report/summary.hpp"

namespace marzipan::report {

void summarise_forecast(const Part& part, Text& text) {
  const Json record = object_from(part.attributes);
  const Grid& grid = part.surface.grid;
  const int origin = record.at("origin");
  const int last = grid.years.last;
  text.line();
  text.line(fmt::format("{}, ages {}-{}, forecast from {} to {}", label(part.surface),
                        grid.ages.first, grid.ages.last, origin,
                        origin + record.at("horizon").get<int>()));
  text.row("method", {record.at("method").get<std::string>()});
  if (!record.at("left_out").empty())
    text.row("without",
             {fmt::format("{}", fmt::join(record.at("left_out").get<std::vector<int>>(), ", "))});
  if (!grid.years.contains(origin) || origin == last) return;
  std::vector<int> ages{0, 25, 45, 65, 85};
  std::erase_if(ages, [&](int age) { return !grid.ages.contains(age); });
  if (ages.empty()) ages = {grid.ages.first};
  for (const int age : ages) {
    const auto at = [&](const char* name, int year) {
      return part.column(name).values[grid.cell(age, year)];
    };
    const double fall =
        -100 * std::expm1((at("log_smooth", last) - at("log_smooth", origin)) / (last - origin));
    text.row(fmt::format("age {}", age),
             {fmt::format("{:.3g} in {}", at("fitted_rate", origin), origin),
              fmt::format("{:.3g} ({:.3g} to {:.3g}) in {}", at("fitted_rate", last),
                          std::exp(at("log_lower", last)), std::exp(at("log_upper", last)), last),
              fmt::format("{:.1f}% a year", fall)});
  }
}

}  // namespace marzipan::report
