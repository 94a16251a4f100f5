// The numbers that page/forecast.js draws.

#include <algorithm>
#include <cmath>

#include "core/cancel.hpp"
#include "forecast/parts.hpp"
#include "report/page.hpp"

namespace marzipan::report {
namespace {

// The ends of the 95% and 80% intervals, by year, from sample paths.
Json expectancy_bands(const Part& part, bool is_whole) {
  constexpr int kPaths = 199;
  const forecasting::Future future(part);
  const lifetable::Rates central = rates_of(part, lifetable::Which::fitted);
  const std::size_t years = part.surface.grid.years.size();
  std::vector<std::vector<double>> by_year(years);
  std::vector<double> errors(part.surface.grid.size(), 0);
  lifetable::Rates drawn = central;
  for (int path = 0; path < kPaths; ++path) {
    stop_if_cancelled();
    future.put_errors(1, path, errors);
    for (std::size_t cell = 0; cell < drawn.surface.rate.size(); ++cell)
      drawn.surface.rate[cell] =
          central.surface.rate[cell] * std::exp(errors[cell < errors.size() ? cell : cell - years]);
    for (std::size_t year = 0; const double value : expectancies(drawn, is_whole)) {
      if (!std::isnan(value)) by_year[year].push_back(value);
      ++year;
    }
  }
  Json bands;
  for (std::vector<double>& values : by_year) {
    std::ranges::sort(values);
    for (const auto& [name, place] :
         {std::pair{"lower95", 4}, {"lower80", 19}, {"upper80", 179}, {"upper95", 194}})
      bands[name].push_back(values.size() == kPaths ? values[place] : kMissing);
  }
  return bands;
}

}  // namespace

Json forecast_data(const Part& part) {
  const Json made = object_from(part.attributes);
  Json json;
  for (const char* name : {"log_observed", "log_fitted", "log_smooth", "log_sd"})
    json[name] = rounded(part.column(name).values, 1e5);
  for (const char* key : {"origin", "left_out"}) json[key] = made.at(key);
  for (const double rate : part.surface.rate) {
    json["has_data"].push_back(std::isnan(rate) ? 0 : 1);
    json["no_deaths"].push_back(rate == 0 ? 1 : 0);
  }
  if (part.surface.grid.ages.size() == 1) return json;
  json["expectancy"] = expectancy_of(part);
  json["expectancy"].update(expectancy_bands(part, json["expectancy"]["to"].is_null()));
  return json;
}

}  // namespace marzipan::report
