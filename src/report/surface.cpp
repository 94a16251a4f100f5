// The numbers that page/surface.js draws.

#include <algorithm>
#include <cmath>

#include "core/counts.hpp"
#include "core/surface.hpp"
#include "report/page.hpp"
#include "smooth/parts.hpp"
#include "smooth/strongest.hpp"

namespace marzipan::report {
namespace {

constexpr std::size_t kRidgesShown = 8;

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

// Gives each cell of a group the log of the group's rate, and returns its residual.
std::vector<double> show_groups(const Surface& surface, Fit& fit) {
  std::vector<double> residuals(surface.grid.size(), kMissing);
  for (const Count& count : surface.death_counts) {
    const std::vector<std::size_t> cells = cells_in(count.cells, surface.grid);
    const auto [exposure, expected] = sums_over(cells, surface.exposure, fit.log_fitted);
    for (const std::size_t cell : cells) {
      if (fit.kind[cell] != CellKind::grouped || count.least == 0) continue;
      fit.log_observed[cell] = std::log(count.least / exposure);
      residuals[cell] = std::log(count.least / expected);
    }
  }
  return residuals;
}

}  // namespace

Json surface_data(const Part& part) {
  const Surface& surface = part.surface;
  Fit fit = surfaces_of(part);
  const std::vector<double> group_residuals = show_groups(surface, fit);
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
  if (part.has("group_deaths")) json["group_residual"] = shown(group_residuals);
  for (const std::string name : {"log", "cohort", "period"}) {
    if (!part.has(name + "_lower")) continue;
    json["intervals"][name] = {{"lower", shown(part.column(name + "_lower").values)},
                               {"upper", shown(part.column(name + "_upper").values)}};
  }
  json["strongest"] = {{"cohorts", json_of(strongest_cohorts(surface, fit, kRidgesShown))},
                       {"periods", json_of(strongest_periods(surface, fit, kRidgesShown))}};
  if (!is_plain && surface.grid.ages.size() > 1) json["expectancy"] = expectancy_of(part);
  const Json made = object_from(part.attributes);
  json["made"] = {
      {"parameters", made.at("parameters")}, {"cohorts", fit.cohorts}, {"periods", fit.periods}};
  for (const char* key : {"score", "solver", "status", "objective", "gap", "iterations",
                          "safeguarded", "checks", "groups", "withheld"})
    json["made"][key] = made.value(key, Json::array());
  return json;
}

}  // namespace marzipan::report
