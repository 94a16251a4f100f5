#include "graduation_output.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "console.hpp"
#include "core/surface.hpp"
#include "graduate/exposures.hpp"
#include "summary.hpp"

namespace marzipan::cli {
namespace {

using graduate::TestsOfFit;
using Json = nlohmann::ordered_json;

struct NamedTest {
  const char* key;
  const char* title;
  graduate::Test TestsOfFit::*test;
};

constexpr std::array kTests{
    NamedTest{"chi_square", "chi-square", &TestsOfFit::chi_square},
    NamedTest{"deviance", "deviance", &TestsOfFit::deviance},
    NamedTest{"standardised_deviations", "standardised deviations", &TestsOfFit::normality},
    NamedTest{"signs", "positive signs", &TestsOfFit::signs},
    NamedTest{"runs", "runs of positive signs", &TestsOfFit::runs},
    NamedTest{"cumulative_deviations", "cumulative deviation", &TestsOfFit::cumulative},
    NamedTest{"serial_correlation", "serial correlation", &TestsOfFit::serial}};

Json json_of(const TestsOfFit& tests) {
  Json json{{"ages", tests.ages},
            {"sparse_ages", tests.sparse_ages},
            {"degrees_of_freedom", tests.freedom},
            {"histogram", tests.histogram}};
  for (const auto& [key, title, test] : kTests)
    json[key] = {{"statistic", (tests.*test).statistic}, {"p_value", (tests.*test).p_value}};
  return json;
}

std::string details_of(const Graduated& result) {
  const graduate::Graduation& graduation = result.graduation;
  const auto& [ages, years] = result.source.grid;
  Json json{{"population", result.source.population},
            {"sex", to_string(result.source.sex)},
            {"ages", {ages.first, ages.last}},
            {"years", {years.first, years.last}},
            {"method", result.options.method},
            {"parameters", graduation.parameters},
            {"tests", result.tests ? json_of(*result.tests) : Json()},
            {"warnings", graduation.warnings}};
  for (const auto& [lambda, fidelity, roughness, matched, sic] : graduation.path) {
    json["path"].push_back({{"lambda", lambda},
                            {"fidelity", fidelity},
                            {"roughness", roughness},
                            {"matched", matched},
                            {"sic", sic}});
  }
  if (!graduation.pieces.empty()) json["knots"] = Json::array();
  for (const auto& [from, to, coefficients] : graduation.pieces) {
    if (json.contains("pieces")) json["knots"].push_back(from);
    json["pieces"].push_back({{"from", from}, {"to", to}, {"coefficients", coefficients}});
  }
  for (const double age : result.other_ages)
    json["at"].push_back({{"age", age}, {"fitted_rate", rate_at(graduation.pieces, age)}});
  return json.dump(-1, ' ', true, Json::error_handler_t::replace);
}

}  // namespace

io::Sheet sheet_of(const Graduated& result) {
  const graduate::Graduation& graduation = result.graduation;
  const auto padded = [&](std::vector<double> values) {
    values.resize(graduation.rate.size(), kMissing);
    return values;
  };
  Surface surface = graduate::pool_years(result.source);
  surface.last_age_is_open &= surface.rate.size() == graduation.rate.size();
  surface.grid.ages.last = result.table.age(static_cast<int>(graduation.rate.size()) - 1);
  surface.age_groups.clear();
  for (std::vector<double>* values : {&surface.deaths, &surface.exposure, &surface.rate})
    *values = padded(*values);

  std::vector<io::Column> columns{{"crude_rate", surface.rate}, {"fitted_rate", graduation.rate}};
  for (std::size_t k = 0; k < graduation.quantiles.size(); ++k)
    columns.push_back(
        {fmt::format("quantile_{}", result.options.quantiles[k]), graduation.quantiles[k]});
  if (!result.options.basis.empty()) {
    std::vector<double> ratio = padded(result.options.basis);
    for (std::size_t i = 0; i < ratio.size(); ++i)
      ratio[i] = ratio[i] > 0 ? graduation.rate[i] / ratio[i] : kMissing;
    columns.insert(columns.end(),
                   {{"basis_rate", padded(result.options.basis)}, {"ratio_to_basis", ratio}});
  }
  columns.insert(
      columns.end(),
      {{"deaths", surface.deaths},
       {"exposure", surface.exposure},
       {"deviation", padded(result.tests ? result.tests->deviations : std::vector<double>())}});
  return {surface, columns, details_of(result)};
}

void print_summary(const Graduated& result) {
  const auto& [ages, years] = result.source.grid;
  print_line();
  print_line(fmt::format(
      "{}, ages {}-{}{}", label(result.source), ages.first, ages.last,
      years.size() > 1 ? fmt::format(", years {}-{} pooled", years.first, years.last) : ""));
  std::vector<std::string> items{result.options.method};
  for (const auto& [name, value] : result.graduation.parameters)
    items.push_back(fmt::format("{} {:.4g}", name, value));
  print_row("method", items);
  for (const double age : result.other_ages)
    print_row("at", {fmt::format("age {}: {}", age, rate_at(result.graduation.pieces, age))});
  if (!result.tests) return print_row("tests", {"none, since they need exposures"});
  const TestsOfFit& tests = *result.tests;
  print_row("tests", {counted(tests.ages, "age"),
                      fmt::format("{} with under 5 expected deaths", tests.sparse_ages),
                      fmt::format("{:.4g} degrees of freedom", tests.freedom)});
  for (const auto& [key, title, test] : kTests) {
    print_row("", {fmt::format("{:<24}{:>10.4g}   p = {:.3f}", title, (tests.*test).statistic,
                               (tests.*test).p_value)});
  }
}

}  // namespace marzipan::cli
