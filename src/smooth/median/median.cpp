#include "smooth/median/median.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <mutex>

#include "marzipan/error.hpp"
#include "smooth/median/chooser.hpp"
#include "smooth/median/lattice.hpp"
#include "smooth/median/model.hpp"
#include "smooth/safeguards/shocks.hpp"
#include "solve/solver.hpp"

namespace marzipan::median {
namespace {

// This moves a cross-validation score by about 0.01%, and takes two thirds of the iterations of
// 1e-8.
constexpr double kPredictionGap = 1e-4;

void check(const Grid& grid, const Settings& settings) {
  solve::check_name(settings.solver);
  if (!(settings.gap.value_or(0.5) > 0 && settings.gap.value_or(0.5) < 1) ||
      settings.max_iterations.value_or(1) < 1) {
    throw InputError(
        "the gap must lie between 0 and 1, and the limit on iterations must be 1 or more");
  }
  for (const auto& [name, value] : settings.fixed) {
    if (std::ranges::find(kPenaltyNames, name) == kPenaltyNames.end()) {
      throw InputError(fmt::format("{} has no parameter '{}'; choose from {}", settings.method,
                                   name, fmt::join(kPenaltyNames, ", ")));
    }
    if (!(value >= 0 && value <= kLargestParameter)) {
      throw InputError(fmt::format("{} is {}; a penalty must be a number from 0 to {}", name, value,
                                   kLargestParameter));
    }
  }
  if (grid.ages.size() < 3 && grid.years.size() < 3) {
    throw InputError(fmt::format(
        "the window is too small, at {} by {} (ages by years); the minimum is 3 ages or 3 years",
        grid.ages.size(), grid.years.size()));
  }
}

bool mentions_ridges(const Settings& settings) {
  return asks_for_ridges(settings) ||
         std::any_of(kPenaltyNames.begin() + kCohortBend, kPenaltyNames.end(),
                     [&](std::string_view name) { return settings.fixed.contains(name); });
}

Penalties penalties_of(const Choice& choice) {
  Penalties penalties{};
  for (const Penalty penalty : kPenalties) {
    const auto found = choice.parameters.find(kPenaltyNames[penalty]);
    if (found != choice.parameters.end()) penalties[penalty] = found->second;
  }
  return penalties;
}

Training training_for(const Observations& cells, const Settings& settings, const Choice& choice) {
  Training training = train_on(cells, settings.weights);
  if (!choice.cohorts.empty() || !choice.periods.empty())
    training.guidance = guidance_for(cells, settings);
  return training;
}

class Median final : public Method {
 public:
  Median(bool with_ridges, solve::Loss loss) : with_ridges_(with_ridges), loss_(loss) {}

  bool takes_weights() const override { return true; }

  // Through the times measured at 61 x 21 and 101 x 107.
  double seconds_to_tune(const Grid& grid, const Settings& settings) const override {
    const double size = static_cast<double>(grid.size()) / (61 * 21);
    if (settings.search == Search::gradient && loss_ == solve::Loss::squared)
      return 0.015 * std::pow(size, 1.3);
    if (settings.search == Search::gradient)
      return (with_ridges_ ? 0.1 : 0.03) * std::pow(size, with_ridges_ ? 1.65 : 1.3);
    if (loss_ == solve::Loss::squared) return 0.1 * std::pow(size, 1.15);
    return with_ridges_ ? 0.6 * std::pow(size, 1.8) : 0.2 * std::pow(size, 1.5);
  }

  // As if every ridge that may be chosen were.
  bool needs_all_ranks(const Grid& grid, const Settings& given,
                       const Execution& execution) const override {
    const Settings settings = restricted(given);
    auto unknowns = static_cast<double>(grid.size());
    for (const Ridges& ridges : {settings.cohorts, settings.periods}) {
      const bool listed = ridges.choice == Ridges::Choice::listed;
      unknowns +=
          static_cast<double>(listed ? ridges.years.size() * grid.ages.size() : grid.size());
    }
    return works_across_ranks(solver_options(settings, loss_, execution),
                              static_cast<double>(grid.size()), unknowns);
  }

  bool needs_tuning(const Settings& settings) const override {
    return leaves_a_choice(restricted(settings));
  }

  bool finds_periods(const Settings& settings) const override {
    return restricted(settings).periods.choice == Ridges::Choice::screened;
  }

  Choice choose(const Observations& cells, const Settings& settings,
                const Execution& execution) const override {
    check(cells.grid, settings);
    if (loss_ == solve::Loss::squared &&
        solve::works_across_ranks({.name = settings.solver}, 1, 1)) {
      throw InputError(
          fmt::format("the solver {} is for l1 and marcip1; for {} use auto, lanes or cholmod",
                      settings.solver, settings.method));
    }
    Choice choice = median::choose(cells, restricted(settings), loss_, execution);
    if (!with_ridges_ && mentions_ridges(settings)) {
      choice.warnings.push_back(
          settings.method + " has no ridges, so the settings for them are not used; marcip1 has");
    }
    return choice;
  }

  Fit fit(const Observations& cells, const Settings& settings, const Choice& choice,
          const Execution& execution) const override {
    solve::Options options = solver_options(settings, loss_, execution);
    const Training training = training_for(cells, settings, choice);
    Fit fit;
    // The search's own score has its corners rounded, and cross-validation needs none.
    if (choice.search == Search::gradient) {
      const Model model(cells.grid, choice.cohorts, choice.periods, options);
      fit.score = Lattice(cells, model, settings.weights, training.guidance)
                      .exact_score(penalties_of(choice));
    }
    options.lone = true;
    const Model model(cells.grid, choice.cohorts, choice.periods, options);
    solve::Problem problem;
    model.pose(training, penalties_of(choice), problem);
    const solve::Goal goal{settings.gap.value_or(solve::usual_gap(settings.solver)),
                           settings.max_iterations};
    const auto solver = model.make_solver(goal.gap);
    const solve::Solution solution = solver->solve_one(problem, goal);
    for (std::size_t cell = 0; cell < cells.grid.size(); ++cell) {
      fit.log_smooth.push_back(solution.z[cell]);
      fit.cohort_effect.push_back(model.cohort_effect(solution.z, cell));
      fit.period_effect.push_back(model.period_effect(solution.z, cell));
      fit.log_fitted.push_back(model.fitted(solution.z, cell));
    }
    fit.cohorts = choice.cohorts;
    fit.periods = choice.periods;
    fit.safeguarded = safeguards::shocks_taken(cells.grid, training.guidance.shock, choice.periods);
    fit.solver = solver->name();
    fit.status = solution.status;
    fit.objective = solution.objective;
    fit.gap = solution.gap;
    fit.iterations = solution.iterations;
    return fit;
  }

  Predictions predict(const Observations& cells, const Folds& folds, std::span<const int> labels,
                      const Settings& settings, const Choice& choice,
                      const Execution& execution) const override {
    const Model model(cells.grid, choice.cohorts, choice.periods,
                      solver_options(settings, loss_, execution));
    const Penalties penalties = penalties_of(choice);
    const solve::Goal goal{settings.gap.value_or(kPredictionGap), settings.max_iterations};
    const auto solver = model.make_solver(goal.gap, labels.size());
    Predictions predictions{std::vector(folds.size(), kMissing), std::string(solver->name())};
    std::mutex mutex;
    double done = 0;
    solver->solve(
        labels.size(), goal,
        [&](std::size_t index, solve::Problem& problem) {
          model.pose(training_for(cells.without(folds, labels[index]), settings, choice), penalties,
                     problem);
        },
        [&](std::size_t index, const solve::Solution& solution) {
          for (std::size_t cell = 0; cell < folds.size(); ++cell) {
            if (folds[cell] == labels[index])
              predictions.log_predicted[cell] = model.fitted(solution.z, cell);
          }
          const std::scoped_lock lock(mutex);
          predictions.status = std::max(predictions.status, solution.status);
          predictions.gap = std::max(predictions.gap, solution.gap);
          execution.tell("predicting the folds", ++done / static_cast<double>(labels.size()));
        });
    return predictions;
  }

 private:
  Settings restricted(Settings settings) const {
    if (!with_ridges_) settings.cohorts = settings.periods = {Ridges::Choice::listed, {}};
    return settings;
  }

  bool with_ridges_;
  solve::Loss loss_;
};

}  // namespace

const Method& l1() {
  static const Median method(false, solve::Loss::absolute);
  return method;
}

const Method& thin_plate() {
  static const Median method(false, solve::Loss::squared);
  return method;
}

const Method& marcip1() {
  static const Median method(true, solve::Loss::absolute);
  return method;
}

}  // namespace marzipan::median
