// A dataset in words: its JSON, its summary and its warnings.

#include "report/summary.hpp"

#include <fmt/ranges.h>

#include <cmath>
#include <set>

#include "core/job.hpp"
#include "core/surface.hpp"
#include "graduate/tests_of_fit.hpp"
#include "validate/ranking.hpp"

namespace marzipan {
namespace report {
namespace {

void summarise_graduation(const Part& part, Text& text) {
  const Json record = record_of(part);
  const Range ages = record.at("ages");
  const Range years = record.at("years");
  text.line();
  text.line(fmt::format(
      "{}, ages {}-{}{}", label(part.surface), ages.first, ages.last,
      years.size() > 1 ? fmt::format(", years {}-{} pooled", years.first, years.last) : ""));
  Words items{record.at("method").get<std::string>()};
  for (const auto& item : record.at("parameters").items())
    items.push_back(fmt::format("{} {:.4g}", item.key(), number_from(item.value())));
  text.row("method", items);
  for (const Json& at : record.value("at", Json::array())) {
    text.row("at", {fmt::format("age {}: {}", number_from(at.at("age")),
                                number_from(at.at("fitted_rate")))});
  }
  const Json& tests = record.at("tests");
  if (tests.is_null()) return text.row("tests", {"none, since they need exposures"});
  text.row("tests",
           {counted(tests.at("ages"), "age"),
            tests.at("sparse_ages").dump() + " with under 5 expected deaths",
            fmt::format("{:.4g} degrees of freedom", number_from(tests.at("degrees_of_freedom")))});
  for (const graduation::NamedTest& test : graduation::kTests) {
    const double p = number_from(tests.at(test.key).at("p_value"));
    text.row("", {fmt::format("{:<24}{:>10.4g}   p {}", test.title,
                              number_from(tests.at(test.key).at("statistic")),
                              p < 0.001 ? "< 0.001" : fmt::format("= {:.3f}", p))});
  }
}

void summarise_life_tables(const Part& part, Text& text) {
  const Json record = record_of(part);
  const auto expectancy = [&](std::size_t k) {
    const int year = record.at("tables").at(k);
    const int age = record.at("first_ages").at(k);
    const auto value = [&](const char* name) {
      return record.contains(name) ? number_from(record[name].at(k)) : kMissing;
    };
    std::string words = std::isnan(value("ex"))
                            ? fmt::format("{:.2f} years lived at ages {}-{}", value("temporary_ex"),
                                          age, value("last_ages"))
                            : fmt::format("e({}) = {:.2f}", age, value("ex"));
    if (!std::isnan(value("ex_lower")))
      words += fmt::format(" ({:.2f} to {:.2f})", value("ex_lower"), value("ex_upper"));
    return year == 0
               ? words
               : fmt::format("{} {} {}", words,
                             record.value("by_cohort", false) ? "for those born in" : "in", year);
  };
  const std::size_t last = record.at("tables").size() - 1;
  text.line(fmt::format("{}: {}{}", label(part.surface), expectancy(0),
                        last > 0 ? ", " + expectancy(last) : ""));
}

void summarise_data(const Dataset& data, Text& text) {
  std::set<std::string> populations;
  for (const Part& part : data.parts) populations.insert(part.surface.population);
  text.row("found",
           {counted(populations.size(), "population"), counted(data.parts.size(), "surface")});
}

void summarise_census(const Dataset& census, Text& text) {
  const auto axis = [](Range range, const std::vector<Range>& groups, bool is_open) {
    return fmt::format("{}-{}{}{}", range.first, range.last, is_open ? "+" : "",
                       groups.empty() ? "" : fmt::format(" in {} groups", groups.size()));
  };
  std::vector<Words> rows{
      {"population", "sex", "ages", "years", "cells", "missing", "zero deaths", "holds"}};
  for (const Part& part : census.parts) {
    const Surface& surface = part.surface;
    const Json counts = object_from(part.attributes);
    rows.push_back({surface.population, std::string(to_string(surface.sex)),
                    axis(surface.grid.ages, surface.age_groups, surface.last_age_is_open),
                    axis(surface.grid.years, surface.year_groups, false), counts.at("cells").dump(),
                    counts.at("missing_cells").dump(), counts.at("zero_death_cells").dump(),
                    fmt::format("{}", fmt::join(counts.at("measures").get<Words>(), ", "))});
  }
  text.table(rows);
  if (!census.layout.empty()) text.line();
  constexpr std::size_t kMostShown = 40;
  const std::size_t count = census.layout.size();
  for (std::size_t k = 0; k < std::min(count, kMostShown); ++k) text.line(census.layout[k]);
  if (count > kMostShown)
    text.line(fmt::format("and {} more lines; give fewer inputs to see them", count - kMostShown));
}

Words summary_of(const Dataset& dataset) {
  const std::string& kind = dataset.kind;
  Text text;
  if (kind == "cube") summarise_data(dataset, text);
  if (kind == "census") summarise_census(dataset, text);
  if (kind == "study") summarise_study(dataset, text);
  for (const Part& part : dataset.parts) {
    if (kind == "fit") summarise_fit(part, object_from(dataset.settings), text);
    if (kind == "cv") summarise_validation(part, object_from(dataset.settings), text);
    if (kind == "forecast") summarise_forecast(part, text);
    if (kind == "graduation") summarise_graduation(part, text);
    if (kind == "lifetable") summarise_life_tables(part, text);
  }
  return text.lines;
}

Words warnings_of_study(const Dataset& study) {
  constexpr std::size_t kMostShown = 10;
  Words troubles = validate::troubles(study);
  const std::size_t count = troubles.size();
  if (count == 0) return troubles;
  troubles.resize(std::min(count, kMostShown));
  troubles.push_back(
      fmt::format("{} failed or fell short; the table of scores has each one's status. The means "
                  "leave out any case with a failure, and running again retries those.",
                  counted(count, "score")));
  return troubles;
}

Words warnings_of(const Dataset& dataset) {
  if (dataset.kind == "study") return warnings_of_study(dataset);
  Words all;
  for (const Part& part : dataset.parts) {
    const Json record = object_from(part.attributes);
    for (const std::string& warning : record.value("warnings", Words()))
      all.push_back(label(part.surface) + ": " + warning);
    const std::string status = record.value("status", "optimal");
    if (status == "optimal") continue;
    all.push_back(fmt::format(
        "{}: the solver stopped short of the optimum (status {}, gap {:.1e}); the results are from "
        "the best point that it found",
        label(part.surface), status, number_from(record.at("gap"))));
  }
  return all;
}

}  // namespace
}  // namespace report

// What is long, or serves only to rank a study, is stored and not printed.
std::string json_lines(const Dataset& dataset) {
  std::string lines;
  for (const Part& part : dataset.parts) {
    Json record = record_of(part);
    record.erase("variances");
    record.erase("errors");
    if (dataset.kind == "cv") record["folds"] = record["folds"].size();
    if (dataset.kind == "study") {
      for (const char* key : {"case", "group", "noise", "gap", "solver", "folds"})
        record.erase(key);
    }
    lines += text_of(record) + '\n';
  }
  return lines;
}

std::vector<std::string> summary(const Dataset& dataset) {
  return run_job({}, [&](const Execution&) { return report::summary_of(dataset); });
}

std::vector<std::string> warnings(const Dataset& dataset) {
  return run_job({}, [&](const Execution&) { return report::warnings_of(dataset); });
}

bool is_complete(const Dataset& dataset) {
  return std::ranges::all_of(dataset.parts, [](const Part& part) {
    return object_from(part.attributes).value("status", Json("optimal")) == "optimal";
  });
}

}  // namespace marzipan
