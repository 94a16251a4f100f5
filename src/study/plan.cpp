#include "study/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <nlohmann/json.hpp>
#include <set>

#include "core/surface.hpp"
#include "engine/parts.hpp"
#include "marzipan/error.hpp"
#include "options/declarations.hpp"
#include "simulate/split.hpp"
#include "smooth/groups/ungroup.hpp"
#include "study/backtests.hpp"
#include "validate/trial.hpp"

namespace marzipan::study {
namespace {

// By time.
double fits_in_a_tuning(Search search) { return search == Search::gradient ? 25 : 150; }

// A surface that windows are cut from.
struct Source {
  Surface surface;
  Truth truth;
  std::string group;
};

std::vector<Source> sources_of(const Study& study, const std::vector<Surface>& surfaces) {
  std::vector<Source> sources;
  sources.reserve(surfaces.size());
  for (const Surface& surface : surfaces) sources.push_back({surface, {}, ""});
  for (simulation::Recipe recipe : study.simulations.value.recipes) {
    const std::string group =
        fmt::format("radix {}, effect scale {}", recipe.radix, recipe.effect_scale);
    for (int replicate = 1; replicate <= study.simulations.value.replicates; ++replicate) {
      const std::string name = fmt::format("radix {} scale {} replicate {}", recipe.radix,
                                           recipe.effect_scale, replicate);
      recipe.seed = simulation::seed_for(study.seed, name);
      try {
        auto [surface, truth] = simulation::simulate(recipe);
        surface.population = name;
        sources.push_back({std::move(surface), std::move(truth), group + "; "});
      } catch (const InputError& error) {
        study.fail(study.simulations.line, error.what());
      }
    }
  }
  return sources;
}

std::string name_of(const Case& each) {
  const Surface& surface = each.surface;
  return fmt::format("{:?} {} ages {} years {}", surface.population,
                     surface.sex == Sex::unstated ? "-" : to_string(surface.sex),
                     to_string(surface.grid.ages), to_string(surface.grid.years));
}

Case make_case(const Study& study, const Source& source, const Window& wanted) {
  const Surface& surface = source.surface;
  Case made;
  const Grid& grid = made.surface.grid;
  const std::vector<std::string>& methods = wanted.methods.empty() ? study.methods : wanted.methods;
  try {
    Settings settings = study.settings;
    if (!source.truth.log_rate.empty()) settings.ungroup_to.reset();
    const auto all_ages = settings.ungroup_to ? std::optional(surface.grid.ages) : std::nullopt;
    made.surface = window(surface, wanted.ages ? wanted.ages : all_ages, wanted.years);
    for (const std::string& method : methods) {
      settings.method = method;
      made.surface = groups::ungrouped(made.surface, settings);
    }
    const auto& [log_rate, cohort, period, variance] = source.truth;
    made.truth = {cut(log_rate, surface.grid, grid), cut(cohort, surface.grid, grid),
                  cut(period, surface.grid, grid)};
    if (study.split) {
      Simulated split = simulation::split_deaths(made.surface, *study.split,
                                                 simulation::seed_for(study.seed, name_of(made)));
      made.surface = std::move(split.surface);
      made.truth = std::move(split.truth);
    }
  } catch (const InputError& error) {
    made.surface.population = surface.population;
    made.surface.sex = surface.sex;
    made.surface.grid = {wanted.ages.value_or(surface.grid.ages),
                         wanted.years.value_or(surface.grid.years)};
    made.failure = error.what();
  }
  const auto text = [](std::optional<Range> range) { return range ? to_string(*range) : "all"; };
  made.group =
      fmt::format("{}ages {}, years {}", source.group, text(wanted.ages), text(wanted.years));
  for (const std::string& method : methods) {
    for (const Weights weights :
         find_method(method).takes_weights() ? study.weights : std::vector{Weights::none})
      made.entrants.emplace_back(method, weights);
  }
  return made;
}

std::vector<Case> make_cases(const Study& study, const std::vector<Source>& sources) {
  std::vector<Case> cases;
  std::set<std::string> names;
  for (const auto& [wanted, line] : study.windows) {
    bool any_reached = false;
    for (const Source& source : sources) {
      Case& each = cases.emplace_back(make_case(study, source, wanted));
      if (!names.insert(name_of(each)).second)
        study.fail(line, "this window repeats an earlier one; give it once");
      if (!each.failure.empty()) continue;
      any_reached = true;
      try {
        each.folds = each.truth.log_rate.empty()
                         ? engine::make_folds(study.folds.value, each.surface, study.seed)
                         : Folds(each.surface.grid.size(), 1);
      } catch (const InputError& error) {
        study.fail(study.folds.line, error.what());
      }
    }
    if (!any_reached) study.fail(line, cases.back().failure);
  }
  return cases;
}

bool is_joint(const Study& study, const std::string& method) {
  return study.settings.joint && find_method(method).takes_groups();
}

// The cases of one window are fitted together, once for each fold.
void add_joint_tasks(Plan& plan, const Study& study) {
  std::map<std::pair<std::string, std::string>, Task> tasks;  // by group and method
  std::map<std::string, Folds> folds;                         // by group
  for (std::size_t index = 0; index < plan.cases.size(); ++index) {
    const Case& each = plan.cases[index];
    for (const auto& [method, weights] : each.entrants) {
      if (!each.failure.empty() || !is_joint(study, method)) continue;
      Task& task = tasks.try_emplace({each.group, method}, Task{"", index, weights, 0, {method}})
                       .first->second;
      task.members.push_back(index);
      task.seconds += find_method(method).seconds_to_tune(each.surface.grid, study.settings);
      std::ranges::copy(validate::labels_of(each.folds), std::back_inserter(folds[each.group]));
    }
  }
  for (auto& [whose, task] : tasks) {
    for (const int fold : validate::labels_of(folds[whose.first])) {
      task.fold = fold;
      task.name = fmt::format("{} jointly, {}, fold {}", whose.second, whose.first, fold);
      plan.tasks.push_back(task);
    }
  }
}

void add_tasks(Plan& plan, std::size_t case_index, Weights weights, const Study& study) {
  const Tuning tuning = study.validation.tuning;
  const Case& each = plan.cases[case_index];
  Task task{"", case_index, weights, validate::kAllFolds, {}, 0};
  for (const auto& [method, its_weights] : each.entrants) {
    if (its_weights != weights || is_joint(study, method)) continue;
    task.methods.push_back(method);
    // marcip1 does the tuning of l1 on its way.
    if (method != "l1" ||
        std::ranges::count(each.entrants, std::pair{std::string("marcip1"), weights}) == 0)
      task.seconds += find_method(method).seconds_to_tune(each.surface.grid, study.settings);
  }
  if (task.methods.empty()) return;
  const std::vector<int> labels = validate::labels_of(each.folds);
  if (tuning == Tuning::once)
    task.seconds *=
        1 + static_cast<double>(labels.size()) / fits_in_a_tuning(study.settings.search);
  for (const int fold :
       tuning == Tuning::once || labels.empty() ? std::vector{validate::kAllFolds} : labels) {
    task.fold = fold;
    task.name =
        fmt::format("{} weights {} {}", name_of(each), to_string(weights),
                    fold == validate::kAllFolds ? "all folds" : fmt::format("fold {}", fold));
    plan.tasks.push_back(task);
  }
}

bool has_adaptive(const Case& each) {
  return std::ranges::any_of(
      each.entrants, [](const auto& entrant) { return find_method(entrant.first).takes_groups(); });
}

void plan_fits(const Study& study, const std::vector<Surface>& surfaces, Plan& plan) {
  plan.cases = make_cases(study, sources_of(study, surfaces));
  for (std::size_t index = 0; index < plan.cases.size(); ++index) {
    if (!plan.cases[index].failure.empty()) continue;
    for (const Weights weights : {Weights::none, Weights::poisson})
      add_tasks(plan, index, weights, study);
  }
  add_joint_tasks(plan, study);
  if ((study.settings.joint || study.settings.ungroup_to) &&
      std::ranges::none_of(plan.cases, has_adaptive))
    study.fail(0, "joint and ungroup_to are for adaptive; add that to the methods");
}

// It goes by what the study means, so that its comments, layout and paths are free to change.
std::string settings_of(const Study& study, const Plan& plan) {
  boost::crc_32_type folds;
  std::vector<std::string> cases;
  for (const Case& each : plan.cases) {
    folds.process_bytes(each.folds.data(), each.folds.size() * sizeof(int));
    cases.push_back(name_of(each));
  }
  std::vector methods(1, study.methods);
  for (const auto& window : study.windows) methods.push_back(window.value.methods);
  std::vector<std::string_view> weights;
  weights.reserve(study.weights.size());
  for (const Weights each : study.weights) weights.push_back(to_string(each));
  const FoldSource& source = study.folds.value;
  const nlohmann::json count = source.count;
  nlohmann::json settings{
      {"cases", cases},
      {"methods", methods},
      {"scored_on", study.simulations.value.recipes.empty() ? "folds" : "truth"},
      {"weights", weights},
      {"folds", !source.file.empty() ? "file"
                : source.lattice     ? "lattice"
                                     : count},
      {"folds_checksum", folds.checksum()},
      {"seed", study.seed}};
  Study copy = study;
  for (const options::Option& key : copy.declared_keys())
    if (key.get() != "null") settings[key.name] = nlohmann::json::parse(key.get());
  if (const auto& test = study.backtest)
    settings.update(
        {{"scored_on", "backtest"}, {"origins", test->origins}, {"horizons", test->horizons}});
  if (study.split) settings.update({{"scored_on", "split"}, {"split", *study.split}});
  return settings.dump(-1, ' ', true, nlohmann::json::error_handler_t::replace);
}

}  // namespace

Plan make_plan(const Study& study, const std::vector<Surface>& surfaces) {
  Plan plan;
  Settings settings = study.settings;
  plan.model = options::stored({options::model(settings), options::computing(settings)});
  plan.seed = study.seed;
  study.backtest ? plan_backtest(study, surfaces, plan) : plan_fits(study, surfaces, plan);
  std::ranges::stable_sort(plan.tasks, std::greater(), &Task::seconds);
  plan.settings = settings_of(study, plan);
  return plan;
}

}  // namespace marzipan::study
