#include "study/backtests.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/surface.hpp"
#include "marzipan/error.hpp"
#include "validate/backtest.hpp"

namespace marzipan::study {
namespace {

Case make_case(const Study& study, const Surface& surface, const Window& wanted, int origin,
               int horizon) {
  const Range held = wanted.years.value_or(surface.grid.years);
  const Range years{study.backtest->first_year.value_or(held.first),
                    std::min(origin + horizon, held.last)};
  Case made;
  made.origin = origin;
  made.horizon = horizon;
  made.group = fmt::format("ages {}{}, {} ahead", wanted.ages ? to_string(*wanted.ages) : "all",
                           wanted.years ? ", years " + to_string(*wanted.years) : "",
                           counted(horizon, "year"));
  for (const std::string& method : wanted.methods.empty() ? study.methods : wanted.methods)
    made.entrants.emplace_back(method, Weights::none);
  try {
    if (origin < years.first || origin >= years.last) {
      throw InputError(fmt::format(
          "the origin {} needs years up to it and after it, and {} has {}; choose another", origin,
          label(surface), to_string(Range{years.first, held.last})));
    }
    made.surface = window(surface, wanted.ages, years);
    made.folds = validate::years_after(origin, made.surface.grid);
  } catch (const InputError& error) {
    made.surface.population = surface.population;
    made.surface.sex = surface.sex;
    made.surface.grid = {wanted.ages.value_or(surface.grid.ages), years};
    made.failure = error.what();
  }
  return made;
}

void add_tasks(const Study& study, Plan& plan) {
  constexpr double kQuick = 0.05;  // a comparison method's time, as a share of adaptive's
  std::map<std::string, Task> tasks;
  for (std::size_t index = 0; index < plan.cases.size(); ++index) {
    const Case& each = plan.cases[index];
    for (const auto& [method, weights] : each.entrants) {
      if (!each.failure.empty()) continue;
      const bool is_joint = study.settings.joint && method == "adaptive";
      const std::string name =
          fmt::format("{} {:?}, {} from {}", method, is_joint ? "jointly" : each.surface.population,
                      each.group, each.origin);
      Task& task = tasks.try_emplace(name, Task{name, index, weights, 1, {method}}).first->second;
      task.members.push_back(index);
      task.seconds += find_method("adaptive").seconds_to_tune(each.surface.grid, {}) *
                      (method == "adaptive" ? 1 : kQuick);
    }
  }
  for (auto& [name, task] : tasks) plan.tasks.push_back(std::move(task));
}

}  // namespace

void plan_backtest(const Study& study, const std::vector<Surface>& surfaces, Plan& plan) {
  std::set<std::string> groups;
  for (const auto& [wanted, line] : study.windows) {
    for (const int horizon : study.backtest->horizons) {
      for (const int origin : study.backtest->origins) {
        bool any_reached = false;
        for (const Surface& surface : surfaces)
          any_reached |= plan.cases.emplace_back(make_case(study, surface, wanted, origin, horizon))
                             .failure.empty();
        if (!any_reached) study.fail(line, plan.cases.back().failure);
      }
      if (!groups.insert(plan.cases.back().group).second)
        study.fail(line, "this window repeats an earlier one; give it once");
    }
  }
  add_tasks(study, plan);
}

}  // namespace marzipan::study
