// The numbers that page/surface.js draws.

#include <algorithm>
#include <cmath>

#include "graduate/life_tables.hpp"
#include "io/hdf5/results_json.hpp"
#include "marzipan/error.hpp"
#include "report/page.hpp"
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
    for (const auto& [year, rows] : graduate::life_tables(surface, {}).by_year) {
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

Json json_of(const io::SmoothResult& result) {
  const auto& [surface, fit] = result;
  const bool is_plain = !surface.value.empty();
  const auto shown = [is_plain](const std::vector<double>& values) {
    return is_plain ? values : rounded(values, 1e5);
  };
  Json json = part_for(surface);
  json.update({{"is_plain", is_plain},
               {"kind", fit.kind},
               {"deaths", rounded(surface.deaths, 100)},
               {"observed", shown(fit.log_observed)},
               {"smooth", shown(fit.log_smooth)},
               {"cohort", shown(fit.cohort_effect)},
               {"period", shown(fit.period_effect)},
               {"intervals", Json::object()}});
  for (const auto& [name, member] : io::kIntervals) {
    const auto& [lower, upper] = fit.*member;
    if (!lower.empty())
      json["intervals"][name] = {{"lower", shown(lower)}, {"upper", shown(upper)}};
  }
  json["strongest"] = {{"cohorts", json_of(strongest_cohorts(surface, fit, kRidgesShown))},
                       {"periods", json_of(strongest_periods(surface, fit, kRidgesShown))}};
  if (!is_plain && surface.grid.ages.size() > 1) json["expectancy"] = expectancy_of(surface, fit);
  json["made"] = {{"parameters", fit.parameters},  {"cohorts", fit.cohorts.size()},
                  {"periods", fit.periods.size()}, {"score", fit.score.value_or(kMissing)},
                  {"solver", fit.solver},          {"status", to_string(fit.status)},
                  {"objective", fit.objective},    {"gap", fit.gap},
                  {"iterations", fit.iterations},  {"warnings", fit.warnings}};
  json["made"]["safeguarded"] = Json::parse(io::json_text(fit.safeguarded));
  json["made"]["checks"] = Json::parse(io::json_text(fit.checks));
  return json;
}

}  // namespace

void write_fits(const std::filesystem::path& path, const std::vector<io::SmoothResult>& results,
                const io::Description& origin) {
  Json data;
  for (const io::SmoothResult& result : results) data["parts"].push_back(json_of(result));
  write_page(path, results.front().surface.value.empty() ? "Smoothed mortality" : "Smoothed values",
             std::move(data), origin);
}

}  // namespace marzipan::report
