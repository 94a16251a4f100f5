#include "smooth/median/chooser.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <set>

#include "marzipan/error.hpp"
#include "smooth/median/screening.hpp"
#include "smooth/median/search.hpp"
#include "smooth/safeguards/acted.hpp"

namespace marzipan::median {
namespace {

constexpr std::size_t kFewestCellsToTune = 10;  // two in each lattice fold
constexpr double kScreeningLevel = 0.05;
constexpr double kShockLevel = 0.01;
constexpr Penalties kStiffInTime{0.01, 0.01, 2};

// The score has a plateau around equal penalties, with narrow valleys off it. These three starts
// lie near the best found for middling, very large and small populations. The gradient
// does as well from the first alone.
constexpr Penalties kFirstGuess{0.2, 1.5, 0.05, 7, 0.1, 3, 0.1};
constexpr Penalties kEvenGuess{0.2, 0.3, 0.06};
constexpr Penalties kNoisyGuess{0.5, 1.5, 2};

constexpr std::string_view kSurfaceStage = "tuning the surface";
constexpr std::string_view kRidgeStage = "tuning with ridges";

struct Tuned {
  Penalties penalties;
  std::vector<double> residuals;  // held out
  double score;
  bool converged;
};

bool screened(const Ridges& ridges) { return ridges.choice == Ridges::Choice::screened; }
bool absent(const Ridges& ridges) {
  return ridges.choice == Ridges::Choice::listed && ridges.years.empty();
}

// Whether a penalty belongs to a part that the model has.
bool applies(Penalty penalty, bool cohorts, bool periods) {
  return penalty < kCohortBend || (penalty < kPeriodBend ? cohorts : periods);
}

void require_cells_to_tune(const Observations& cells) {
  const std::size_t observed = cells.count(CellKind::observed);
  if (observed < kFewestCellsToTune) {
    throw InputError(
        fmt::format("the window is too small to tune: that takes at least {} cells with deaths to "
                    "fit to, and there are {}; "
                    "widen it, or fix the penalties and the ridges",
                    kFewestCellsToTune, observed));
  }
  const Folds folds = lattice_folds(cells.grid);
  std::set<int> occupied;
  for (std::size_t cell = 0; cell < folds.size(); ++cell) {
    if (cells.kind[cell] == CellKind::observed) occupied.insert(folds[cell]);
  }
  if (occupied.size() < 2) {
    throw InputError(
        "the cells with deaths all fall in one tuning fold, as when only every fifth age and year "
        "is given; give single ages and years, or fix the penalties and the ridges");
  }
}

class Chooser {
 public:
  Chooser(const Observations& cells, const Settings& settings, solve::Loss loss)
      : cells_(cells), settings_(settings), loss_(loss) {
    if (!absent(settings.cohorts) || !absent(settings.periods))
      guidance_ = guidance_for(cells, settings);
    for (const Penalty penalty : kPenalties) {
      if (is_fixed(penalty))
        penalties_[penalty] = settings.fixed.find(kPenaltyNames[penalty])->second;
    }
    choice_.cohorts =
        given_ridges(cells.grid, RidgeKind::cohort, settings.cohorts, choice_.warnings);
    choice_.periods =
        given_ridges(cells.grid, RidgeKind::period, settings.periods, choice_.warnings);
  }

  Choice run(const Execution& execution) && {
    // With no cells, as when the safeguards pool them all, it only checks the settings.
    if (leaves_a_choice(settings_) &&
        !(is_guarded() && cells_.count(CellKind::missing) == cells_.kind.size())) {
      require_cells_to_tune(cells_);
      const double surface_share =
          absent(settings_.cohorts) && absent(settings_.periods) ? 1 : 0.25;
      tune_surface_and_screen(execution.part(0, surface_share));
      if (screened(settings_.periods)) screen_for_shocks(execution);
      tune_with_ridges(execution.part(surface_share, 1));
    }
    record_noisy_ridges();
    for (const Penalty penalty : kPenalties) {
      if (tuned_[penalty] || (is_fixed(penalty) && applies(penalty, !choice_.cohorts.empty(),
                                                           !choice_.periods.empty()))) {
        choice_.parameters.emplace(kPenaltyNames[penalty], penalties_[penalty]);
      }
    }
    return std::move(choice_);
  }

 private:
  bool is_guarded() const { return settings_.safeguards == Safeguards::on; }
  bool is_fixed(Penalty penalty) const { return settings_.fixed.contains(kPenaltyNames[penalty]); }

  std::vector<Penalty> free_penalties(const Model& model) const {
    std::vector<Penalty> free;
    std::ranges::copy_if(kPenalties, std::back_inserter(free), [&](Penalty penalty) {
      return model.uses(penalty) && !is_fixed(penalty);
    });
    return free;
  }

  Search search_for(const Model& model) const {
    return model.has_slopes() ? settings_.search : Search::nelder_mead;
  }

  Tuned tune(const Model& model, const std::vector<Penalties>& starts, std::string_view stage,
             const Execution& execution) const {
    Lattice lattice(cells_, model, settings_.weights, guidance_);
    const std::vector<Penalty> free = free_penalties(model);
    const Penalties best = free.empty() ? penalties_
                                        : search(search_for(model), lattice, model, starts, free,
                                                 [&](double done) { execution.tell(stage, done); });
    const std::vector<double> residuals = lattice.residuals(best);
    return {best, residuals, lattice.score(residuals), lattice.unconverged() == 0};
  }

  void adopt(const Tuned& tuned, const Model& model, std::string_view stage) {
    penalties_ = tuned.penalties;
    for (const Penalty penalty : free_penalties(model)) tuned_[penalty] = true;
    if (!free_penalties(model).empty()) choice_.search = search_for(model);
    if (choice_.search != Search::gradient) choice_.score = tuned.score;  // or the fit finds it
    if (!tuned.converged) warn_of_unconverged(stage);
  }

  // This is all of `l1`'s tuning and the first step of `marcip1`'s, so a study does it once.
  Tuned tune_surface(const Model& model, const Execution& execution) const {
    Memo unshared;
    std::any& kept = (execution.memo != nullptr ? *execution.memo : unshared)[fmt::format(
        "surface {} {} {} {} {} {}", cells_.fingerprint(), static_cast<int>(loss_),
        to_string(settings_.search), to_string(settings_.weights), settings_.solver,
        settings_.fixed)];
    std::vector starts{penalties_};
    if (search_for(model) == Search::nelder_mead)
      starts.insert(starts.end(), {kEvenGuess, kNoisyGuess});
    if (!kept.has_value()) kept = tune(model, starts, kSurfaceStage, execution);
    return std::any_cast<Tuned>(kept);
  }

  // Where the data fit exactly, the solver's own error is smooth enough to pass the tests.
  std::vector<int> flagged(RidgeKind kind, std::vector<double> residuals, double level) {
    for (std::size_t cell = 0; cell < residuals.size(); ++cell) {
      if (std::abs(residuals[cell]) < 1e-5 * std::abs(cells_.value[cell])) residuals[cell] = 0;
    }
    std::vector<int> years = screen(cells_.grid, kind, residuals, level);
    std::erase_if(years, [&](int year) {
      const bool is_noise =
          is_guarded() && is_within_noise(cells_, cells_along(cells_.grid, kind, year), residuals);
      if (is_noise) noisy_.emplace(kind, year);
      return is_noise;
    });
    return years;
  }

  void record_noisy_ridges() {
    if (guidance_.scarcity.empty()) return;
    const auto is_held_back = [&](std::size_t cell, RidgeKind kind, int year,
                                  const std::vector<int>& ridges) {
      return std::ranges::binary_search(ridges, year) ? guidance_.scarcity[cell] > 1
                                                      : noisy_.contains({kind, year});
    };
    const Grid& grid = cells_.grid;
    safeguards::record(choice_.safeguarded, "noisy_ridges", grid, [&](std::size_t cell) {
      return cells_.kind[cell] != CellKind::missing &&
             (is_held_back(cell, RidgeKind::cohort, grid.cohort(cell), choice_.cohorts) ||
              is_held_back(cell, RidgeKind::period, grid.year(cell), choice_.periods));
    });
  }

  void warn_of_unconverged(std::string_view stage) {
    choice_.warnings.push_back(fmt::format(
        "some fits did not converge while {}, so the choice may not be the best; very large fixed "
        "penalties are the usual cause",
        stage));
  }

  void tune_surface_and_screen(const Execution& execution) {
    const Model model(cells_.grid, {}, {}, solver_options(settings_, loss_, execution));
    const bool screening = screened(settings_.cohorts) || screened(settings_.periods);
    if (!screening && free_penalties(model).empty()) return;
    const Tuned surface = tune_surface(model, execution);
    adopt(surface, model, kSurfaceStage);
    if (screened(settings_.cohorts)) {
      choice_.cohorts = flagged(RidgeKind::cohort, surface.residuals, kScreeningLevel);
    }
    // With fewer than three years, nothing tells a year's ridge from the surface.
    if (screened(settings_.periods) && model.uses(kTime)) {
      choice_.periods = flagged(RidgeKind::period, surface.residuals, kScreeningLevel);
    }
  }

  // The tuned surface bends to follow wars and epidemics, so they show only against a stiff one.
  void screen_for_shocks(const Execution& execution) {
    const Model model(cells_.grid, {}, {}, solver_options(settings_, loss_, execution));
    if (!model.uses(kTime)) return;
    solve::Problem problem;
    model.pose(train_on(cells_, settings_.weights), kStiffInTime, problem);
    constexpr double kGap = 1e-4;
    const solve::Solution stiff = model.make_solver(kGap)->solve_one(problem, {kGap});
    if (stiff.status != Status::optimal) warn_of_unconverged("screening the years");
    std::vector<double> residuals = cells_.log_observed();
    for (std::size_t cell = 0; cell < residuals.size(); ++cell) residuals[cell] -= stiff.z[cell];

    std::set years(choice_.periods.begin(), choice_.periods.end());
    for (const int year : flagged(RidgeKind::period, residuals, kShockLevel)) years.insert(year);
    for (std::size_t cell = 0; cell < guidance_.shock.size(); ++cell) {
      if (guidance_.shock[cell] > 0) years.insert(cells_.grid.year(cell));
    }
    choice_.periods.assign(years.begin(), years.end());
  }

  void tune_with_ridges(const Execution& execution) {
    if (choice_.cohorts.empty() && choice_.periods.empty()) return;
    const Model model(cells_.grid, choice_.cohorts, choice_.periods,
                      solver_options(settings_, loss_, execution));
    choice_.score.reset();
    if (free_penalties(model).empty()) return;
    adopt(tune(model, {penalties_}, kRidgeStage, execution), model, kRidgeStage);
  }

  const Observations& cells_;
  const Settings& settings_;
  solve::Loss loss_;
  Penalties penalties_ = kFirstGuess;
  std::array<bool, kPenalties.size()> tuned_{};
  Guidance guidance_;
  std::set<std::pair<RidgeKind, int>> noisy_;  // flagged, and then passed over
  Choice choice_;
};

}  // namespace

bool leaves_a_choice(const Settings& settings) {
  return screened(settings.cohorts) || screened(settings.periods) ||
         std::ranges::any_of(kPenalties, [&](Penalty penalty) {
           return applies(penalty, !absent(settings.cohorts), !absent(settings.periods)) &&
                  !settings.fixed.contains(kPenaltyNames[penalty]);
         });
}

Choice choose(const Observations& cells, const Settings& settings, solve::Loss loss,
              const Execution& execution) {
  return Chooser(cells, settings, loss).run(execution);
}

}  // namespace marzipan::median
