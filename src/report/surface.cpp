// The numbers that page/surface.js draws.

#include <algorithm>
#include <cmath>

#include "lifetable/life_tables.hpp"
#include "marzipan/error.hpp"
#include "report/page.hpp"
#include "smooth/parts.hpp"
#include "smooth/strongest.hpp"

namespace marzipan::report {
namespace {

constexpr std::size_t kRidgesShown = 8;
constexpr int kYoungestOpenAge = 95;

// It keeps the page small.
std::vector<double> rounded(std::vector<double> values, double parts_of_one) {
  for (double& value : values) value = std::round(value * parts_of_one) / parts_of_one;
  return values;
}

Json json_of(const std::vector<Ridge>& ridges) {
  Json json = Json::array();
  for (const Ridge& ridge : ridges) {
    json.push_back({{"year", ridge.year},
                    {"mean", ridge.mean},
                    {"peak", ridge.peak},
                    {"peak_age", ridge.peak_age}});
  }
  return json;
}

// At the first age, for each year. Unless `is_whole`, it counts only the years lived before the
// last age.
std::vector<double> expectancies(const Surface& surface, bool is_whole) {
  const auto& [ages, years] = surface.grid;
  std::vector<double> values(years.size(), kMissing);
  try {
    for (const auto& [year, rows] : lifetable::tables_of(surface, {}).by_year) {
      const double left_out =
          is_whole || rows.back().ages.first < ages.last ? 0 : rows.back().lived;
      values[year - years.first] = (rows.front().lived_after - left_out) / rows.front().lx;
    }
  } catch (const InputError&) {
    // No year has the rates for a table, and the chart shows none.
  }
  return rounded(values, 1e4);
}

Json expectancy_of(Surface surface, const Fit& fit) {
  const auto [ages, years] = surface.grid;
  const bool is_whole = ages.last >= kYoungestOpenAge;
  Json json{{"from", ages.first},
            {"to", is_whole ? Json() : Json(ages.last)},
            {"observed", expectancies(surface, is_whole)}};
  std::ranges::transform(fit.log_fitted, surface.rate.begin(),
                         [](double value) { return std::exp(value); });
  json["fitted"] = expectancies(surface, is_whole);
  for (int year = years.first; year <= years.last; ++year) json["years"].push_back(year);
  return json;
}

}  // namespace

Json surface_data(const Part& part) {
  const Surface& surface = part.surface;
  const Fit fit = surfaces_of(part);
  const bool is_plain = !surface.value.empty();
  const auto shown = [is_plain](const std::vector<double>& values) {
    return is_plain ? values : rounded(values, 1e5);
  };
  Json json{{"is_plain", is_plain},
            {"kind", fit.kind},
            {"deaths", rounded(surface.deaths, 100)},
            {"observed", shown(fit.log_observed)},
            {"smooth", shown(fit.log_smooth)},
            {"cohort", shown(fit.cohort_effect)},
            {"period", shown(fit.period_effect)},
            {"intervals", Json::object()}};
  for (const std::string name : {"log", "cohort", "period"}) {
    if (!part.has(name + "_lower")) continue;
    json["intervals"][name] = {{"lower", shown(part.column(name + "_lower").values)},
                               {"upper", shown(part.column(name + "_upper").values)}};
  }
  json["strongest"] = {{"cohorts", json_of(strongest_cohorts(surface, fit, kRidgesShown))},
                       {"periods", json_of(strongest_periods(surface, fit, kRidgesShown))}};
  if (!is_plain && surface.grid.ages.size() > 1) json["expectancy"] = expectancy_of(surface, fit);
  const Json made = object_from(part.attributes);
  json["made"] = {{"parameters", made.at("parameters")},
                  {"cohorts", fit.cohorts.size()},
                  {"periods", fit.periods.size()}};
  for (const char* key : {"score", "solver", "status", "objective", "gap", "iterations", "warnings",
                          "safeguarded", "checks"})
    json["made"][key] = made.value(key, Json::array());
  return json;
}

}  // namespace marzipan::report
