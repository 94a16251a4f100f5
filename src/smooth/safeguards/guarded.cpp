#include "smooth/safeguards/guarded.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <set>

#include "core/share.hpp"
#include "smooth/ridges.hpp"
#include "smooth/safeguards/acted.hpp"
#include "smooth/safeguards/plateau.hpp"

namespace marzipan::safeguards {
namespace {

struct State {
  Choice own;  // the method's
  std::shared_ptr<const Pool> pool;
};

const State& state_of(const Choice& choice) { return std::any_cast<const State&>(choice.state); }

bool are_off(const Observations& cells, const Settings& settings) {
  return settings.safeguards == Safeguards::off || cells.is_plain;
}

std::shared_ptr<const Pool> shared_pool(const Observations& cells, Reach reach,
                                        const Execution& execution) {
  Memo unshared;
  std::any& kept =
      (execution.memo != nullptr
           ? *execution.memo
           : unshared)[fmt::format("pool {} {}", static_cast<int>(reach), cells.fingerprint())];
  if (!kept.has_value()) kept = std::make_shared<const Pool>(cells, reach);
  return std::any_cast<std::shared_ptr<const Pool>>(kept);
}

// A listed cohort may have no thick cell. One that is outside the window is left to be refused.
Settings within(const Grid& whole, const Grid& thick, Settings settings) {
  std::erase_if(settings.cohorts.years, [&](int born) {
    return years_present(whole, RidgeKind::cohort).contains(born) &&
           !years_present(thick, RidgeKind::cohort).contains(born);
  });
  return settings;
}

}  // namespace

void guard(const Observations& cells, const Pool& pool, Fit& fit) {
  fit.status = std::max(fit.status, pool.pilot().status);
  pool.blend(fit);
  const std::vector<bool> levelled = level_off(cells, pool, fit);

  const Grid& grid = cells.grid;
  const auto is_old = [&](std::size_t cell) { return grid.age(cell) >= kOldAge; };
  record(fit.safeguarded, "thin_cells", grid,
         [&](std::size_t cell) { return pool.share(cell) > 0 && !is_old(cell); });
  record(fit.safeguarded, "oldest_ages", grid, [&](std::size_t cell) {
    return levelled[cell] || (pool.share(cell) > 0 && is_old(cell));
  });
  for (std::size_t cell = 0; cell < grid.size(); ++cell)
    fit.basis.push_back(pool.share(cell) > 0 ? Basis::pooled : Basis::data);
}

Choice Guarded::choose(const Observations& cells, const Settings& settings,
                       const Execution& execution) const {
  if (are_off(cells, settings)) return method_.choose(cells, settings, execution);
  const auto pool = shared_pool(cells, reach_, execution);
  const Observations thick = pool->thick(cells);
  const Choice own = method_.choose(thick, within(cells.grid, thick.grid, settings), execution);
  Choice choice = own;
  choice.state = State{own, pool};
  if (method_.finds_periods(settings)) {
    std::set years(own.periods.begin(), own.periods.end());
    years.insert(pool->pilot().periods.begin(), pool->pilot().periods.end());
    choice.periods.assign(years.begin(), years.end());
  }
  if (pool->takes_all()) {
    choice.warnings.push_back(fmt::format(
        "too few cells have enough deaths for {}, so every rate is pooled and no penalty is used; "
        "[[method]] adaptive would add intervals",
        settings.method));
  }
  return choice;
}

Fit Guarded::fit(const Observations& cells, const Settings& settings, const Choice& choice,
                 const Execution& execution) const {
  if (are_off(cells, settings)) return method_.fit(cells, settings, choice, execution);
  const Pool& pool = *state_of(choice).pool;
  Fit fit = pool.takes_all()
                ? pool.pilot()
                : method_.fit(pool.thick(cells), settings, state_of(choice).own, execution);
  if (reach_ == Reach::all_ages) {
    fit.cohorts = choice.cohorts;
    fit.periods = choice.periods;
  }
  guard(cells, pool, fit);
  return fit;
}

// Which cells are thin is a matter of the data, so each fold has a pool of its own.
Predictions Guarded::predict(const Observations& cells, const Folds& folds,
                             std::span<const int> labels, const Settings& settings,
                             const Choice& choice, const Execution& execution) const {
  if (are_off(cells, settings))
    return method_.predict(cells, folds, labels, settings, choice, execution);
  const bool is_thick =
      state_of(choice).pool->is_idle() && std::ranges::none_of(labels, [&](int label) {
        return !state_of(choice).pool->is_blind_to(folds, label) &&
               suspect_ages(cells.without(folds, label), reach_).has_value();
      });
  const auto one = [&](std::size_t index, const Execution& share) {
    return predict_fold(cells, folds, labels[index], settings, choice, share);
  };
  const std::vector sizes(labels.size(), 1.0);
  Predictions all =
      is_thick ? method_.predict(cells, folds, labels, settings, state_of(choice).own, execution)
               : join_folds(needs_all_ranks(cells.grid, settings, execution)
                                ? take_turns(sizes, execution, one)
                                : share_out(sizes, execution, one),
                            folds, labels);
  for (std::size_t cell = 0; cell < folds.size(); ++cell)
    all.log_predicted[cell] = under_ceiling(cells.grid.age(cell), all.log_predicted[cell]);
  return all;
}

Predictions Guarded::predict_fold(const Observations& cells, const Folds& folds, int label,
                                  const Settings& settings, const Choice& choice,
                                  const Execution& execution) const {
  const auto& [own, chosen] = state_of(choice);
  const auto pool =
      chosen->is_blind_to(folds, label)
          ? chosen
          : std::make_shared<const Pool>(cells.without(folds, label), reach_, chosen->takes_all());
  const Predictions whole = pool->takes_all()
                                ? Predictions{pool->pilot().log_fitted, pool->pilot().solver}
                                : method_.predict(pool->thick(cells), pool->narrowed(folds),
                                                  std::array{label}, settings, own, execution);
  Predictions part{{}, whole.solver, std::max(whole.status, pool->pilot().status), whole.gap};
  const std::vector<double> own_part = pool->widened(whole.log_predicted);
  for (std::size_t cell = 0; cell < folds.size(); ++cell) {
    if (folds[cell] == label) part.log_predicted.push_back(pool->blended(cell, own_part[cell]));
  }
  return part;
}

}  // namespace marzipan::safeguards
