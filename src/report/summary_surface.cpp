// The summary of a fit, and of a cross-validation.

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/surface.hpp"
#include "report/summary.hpp"
#include "smooth/median/penalties.hpp"
#include "smooth/method.hpp"
#include "smooth/parts.hpp"
#include "smooth/strongest.hpp"

namespace marzipan::report {
namespace {

constexpr std::size_t kRidgesListed = 5;

std::string dashed(Range range) {
  return range.size() == 1 ? std::to_string(range.first)
                           : fmt::format("{}-{}", range.first, range.last);
}

void add_heading(const Part& part, const Json& settings, Text& text) {
  const Surface& surface = part.surface;
  const auto& [ages, years] = surface.grid;
  const auto count = [&](CellKind kind) {
    return std::ranges::count(part.column("cell").values, static_cast<int>(kind));
  };
  text.line();
  text.line(fmt::format("{}, ages {}-{}{}, years {}-{}", label(surface), ages.first, ages.last,
                        surface.last_age_is_open ? "+" : "", years.first, years.last));
  Words cells{fmt::format("{} in all", surface.grid.size()),
              fmt::format("{} missing", count(CellKind::missing)),
              fmt::format("{} with no deaths", count(CellKind::zero_deaths))};
  for (const CellKind kind : {CellKind::grouped, CellKind::withheld}) {
    if (count(kind) > 0) cells.push_back(fmt::format("{} {}", count(kind), to_string(kind)));
  }
  text.row("cells", cells);
  Words method{settings.at("method").get<std::string>()};
  if (find_method(method.front()).takes_weights())
    method.emplace_back(settings.at("weights") == "none" ? "unweighted" : "Poisson weights");
  if (settings.value("joint", false)) method.emplace_back("jointly with the others");
  text.row("method", method);
}

// One row for those that were tuned, and one for those that the settings fixed.
void add_parameters(const Parameters& parameters, const Json& settings, Text& text) {
  std::vector<std::pair<std::string, double>> ordered(parameters.begin(), parameters.end());
  std::ranges::stable_sort(ordered, {}, [](const auto& parameter) {
    return std::ranges::find(median::kPenaltyNames, parameter.first);
  });
  Words tuned;
  Words fixed;
  for (const auto& [name, value] : ordered) {
    if (settings.at("fixed").contains(name) || name == "monotone_from") {
      fixed.push_back(fmt::format("{} {}", name, value));
    } else {
      tuned.push_back(fmt::format("{} {:.3g}", name, value));
    }
  }
  text.row("tuned", tuned);
  text.row("fixed", fixed);
}

Words listed(const std::vector<Ridge>& ridges) {
  Words items;
  for (const Ridge& ridge : ridges)
    items.push_back(fmt::format("{} {:+.3f}", ridge.year, ridge.mean));
  return items.empty() ? Words{"none is strong enough to single out"} : items;
}

void add_ridges(const Part& part, Text& text) {
  const Fit fit = surfaces_of(part);
  if (fit.cohorts.empty() && fit.periods.empty()) return text.row("ridges", {"none"});
  text.row("ridges", {fmt::format("{} and {}; the strongest, with mean effects:",
                                  counted(fit.cohorts.size(), "cohort"),
                                  counted(fit.periods.size(), "year"))});
  if (!fit.cohorts.empty())
    text.row("cohorts", listed(strongest_cohorts(part.surface, fit, kRidgesListed)));
  if (!fit.periods.empty())
    text.row("years", listed(strongest_periods(part.surface, fit, kRidgesListed)));
}

void add_safeguards(const Json& record, Text& text) {
  if (record.at("safeguarded").empty()) {
    text.row("guards", {record.at("safeguards") == "on" ? "safeguards on, and none was needed"
                                                        : "safeguards off"});
  }
  std::string_view title = "guards";
  Words shocks;
  for (const Json& each : record.at("safeguarded")) {
    std::string name = each.at("name");
    if (name == "shock") {
      shocks.push_back((shocks.empty() ? "shocks: " : "") + dashed(each.at("years")));
      continue;
    }
    std::ranges::replace(name, '_', ' ');
    text.row(std::exchange(title, ""),
             {fmt::format("{}: {} within ages {}", name, counted(each.at("cells"), "cell"),
                          dashed(each.at("ages"))),
              "years " + dashed(each.at("years"))});
  }
  text.row(title, shocks);
}

void add_checks(const Json& checks, Text& text) {
  Words items;
  for (const Json& check : checks) {
    const double ratio = number_from(check.at("actual_over_expected"));
    items.push_back(items.empty() ? fmt::format("actual/expected {:.3f}", ratio)
                                  : fmt::format("{}{}: {:.2f}", items.size() == 1 ? "by age " : "",
                                                dashed(check.at("ages")), ratio));
  }
  text.row("deaths", items.empty() ? Words{"could not check them, with rates alone"} : items);
}

void add_groups(const Json& groups, const Json& withheld, Text& text) {
  if (groups.at("count") > 0) {
    text.row(
        "groups",
        {fmt::format("{} totals, kept within {:.1f}% on average", groups.at("count").get<int>(),
                     100 * number_from(groups.at("mean_gap"))),
         fmt::format("or {:.2f} standard errors", number_from(groups.at("rms_standard_errors"))),
         fmt::format("at worst {:.1f}", number_from(groups.at("largest_standard_errors")))});
  }
  if (withheld.at("count") > 0) {
    text.row("hidden",
             {fmt::format("about {:.0f} deaths in the {}", number_from(withheld.at("deaths")),
                          counted(withheld.at("count"), "withheld count"))});
  }
}

Parameters median_parameters(const Json& folds) {
  std::map<std::string, std::vector<double>> by_name;
  for (const Json& fold : folds) {
    for (const auto& item : fold.at("parameters").items())
      by_name[item.key()].push_back(item.value());
  }
  Parameters medians;
  for (auto& [name, values] : by_name) {
    std::ranges::sort(values);
    medians[name] = (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
  }
  return medians;
}

}  // namespace

void summarise_fit(const Part& part, const Json& settings, Text& text) {
  const Json record = object_from(part.attributes);
  add_heading(part, settings, text);
  add_parameters(record.at("parameters"), settings, text);
  if (record.at("score").is_number()) {
    text.row("score", {fmt::format("{:.4f} (mean absolute error on the tuning folds)",
                                   number_from(record.at("score")))});
  }
  add_ridges(part, text);
  if (part.surface.value.empty() && record.contains("checks")) {
    add_safeguards(record, text);
    add_checks(record.at("checks"), text);
  }
  if (record.contains("groups")) add_groups(record.at("groups"), record.at("withheld"), text);
  text.row("solver", {record.at("solver"), record.at("status"),
                      fmt::format("gap {:.1e}", number_from(record.at("gap"))),
                      counted(record.at("iterations"), "iteration")});
}

void summarise_validation(const Part& part, const Json& settings, Text& text) {
  const Json record = object_from(part.attributes);
  const Parameters parameters = median_parameters(record.at("folds"));
  const bool any_tuned = std::ranges::any_of(parameters, [&](const auto& parameter) {
    return !settings.at("fixed").contains(parameter.first);
  });
  const char* nested = any_tuned ? "nested tuning (the folds' medians are below)" : "nested tuning";
  add_heading(part, settings, text);
  text.row("folds",
           {std::to_string(record.at("folds").size()),
            record.at("tuning") == "once" ? "tuning once on all cells, which is slightly optimistic"
                                          : nested});
  add_parameters(parameters, settings, text);
  text.row("error", {fmt::format("MAE {:.4g} and MSE {:.4g} of the log rate",
                                 number_from(record.at("mae")), number_from(record.at("mse"))),
                     "over " + counted(record.at("cells"), "held-out cell")});
  text.row("solver", {record.at("solver"), record.at("status"),
                      fmt::format("widest gap {:.1e}", number_from(record.at("gap")))});
}

}  // namespace marzipan::report
