#include "validate/trial.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/counts.hpp"
#include "core/surface.hpp"
#include "marzipan/error.hpp"
#include "smooth/adaptive/joint.hpp"
#include "smooth/safeguards/plateau.hpp"

namespace marzipan::validate {
namespace {

// For the scores, a group stands in its first cell.
Observations with_groups_as_cells(Observations cells) {
  for (const Count& count : cells.counts) {
    if (!count.is_exact() || count.least == 0) continue;
    const std::vector<std::size_t> group = cells_in(count.cells, cells.grid);
    double exposure = 0;
    for (const std::size_t cell : group) exposure += cells.exposure[cell];
    cells.kind[group.front()] = CellKind::observed;
    cells.value[group.front()] = std::log(count.least / exposure);
  }
  return cells;
}

Folds spread_over_groups(Folds folds, const Observations& cells) {
  for (const Count& count : cells.counts) {
    const std::vector<std::size_t> group = cells_in(count.cells, cells.grid);
    for (const std::size_t cell : group) folds[cell] = folds[group.front()];
  }
  return folds;
}

void check_folds(const Observations& cells, const Folds& folds) {
  if (folds.size() != cells.grid.size()) {
    throw InputError(
        fmt::format("there are folds for {} cells, and the surface has {}; give one for each",
                    folds.size(), cells.grid.size()));
  }
  std::set<int> with_rates;
  for (std::size_t cell = 0; cell < folds.size(); ++cell) {
    if (folds[cell] < 0) {
      throw InputError(fmt::format("age {} in {} has fold {}; a fold must be 0 or more",
                                   cells.grid.age(cell), cells.grid.year(cell), folds[cell]));
    }
    if (cells.kind[cell] == CellKind::observed) with_rates.insert(folds[cell]);
  }
  if (with_rates.size() == 1) {
    throw InputError(with_rates.contains(0) ? "no fold holds a cell with deaths, so nothing can be "
                                              "scored; give folds for this window"
                                            : "one fold holds every cell with deaths, which leaves "
                                              "none to fit; use at least 2 folds");
  }
}

std::vector<std::size_t> cells_of(const Folds& folds, const std::vector<FoldSummary>& held_out) {
  std::set<int> labels;
  for (const FoldSummary& summary : held_out) labels.insert(summary.fold);
  std::vector<std::size_t> cells;
  for (std::size_t cell = 0; cell < folds.size(); ++cell) {
    if (labels.contains(folds[cell])) cells.push_back(cell);
  }
  return cells;
}

void add(const Piece& piece, const Folds& folds, Validation& validation) {
  const std::vector<std::size_t> cells = cells_of(folds, piece.folds);
  for (std::size_t i = 0; i < cells.size(); ++i)
    validation.log_predicted[cells[i]] = piece.log_predicted.at(i);
  validation.folds.insert(validation.folds.end(), piece.folds.begin(), piece.folds.end());
  validation.solver = piece.solver;
  validation.status = std::max(validation.status, piece.status);
  validation.gap = std::max(validation.gap, piece.gap);
  for (const std::string& warning : piece.warnings) {
    if (std::ranges::count(validation.warnings, warning) == 0)
      validation.warnings.push_back(warning);
  }
}

void score(const Folds& folds, Validation& validation) {
  for (std::size_t cell = 0; cell < folds.size(); ++cell) {
    if (folds[cell] == 0 || std::isnan(validation.log_observed[cell])) continue;
    const double error = validation.log_observed[cell] - validation.log_predicted[cell];
    validation.mae += std::abs(error);
    validation.mse += error * error;
    ++validation.cells;
  }
  validation.mae /= static_cast<double>(validation.cells);
  validation.mse /= static_cast<double>(validation.cells);
}

}  // namespace

std::vector<int> labels_of(const Folds& folds) {
  std::set<int> labels(folds.begin(), folds.end());
  labels.erase(0);
  return {labels.begin(), labels.end()};
}

Trial::Trial(const Surface& surface, const Folds& folds, const Settings& settings)
    : population_(surface.population),
      sex_(surface.sex),
      folds_(folds),
      cells_(observe(surface, settings, warnings_)) {
  check_folds(with_groups_as_cells(cells_), folds);
}

std::vector<double> Trial::held_out(std::vector<double> log_rates,
                                    const std::vector<FoldSummary>& folds) const {
  for (const Count& count : cells_.counts) {
    const std::vector<std::size_t> cells = cells_in(count.cells, cells_.grid);
    const auto [exposure, expected] = sums_over(cells, cells_.exposure, log_rates);
    log_rates[cells.front()] = std::log(expected / exposure);
  }
  std::vector<double> values;
  for (const std::size_t cell : cells_of(folds_, folds)) values.push_back(log_rates[cell]);
  return values;
}

std::vector<Piece> Trial::predict_jointly(std::span<const Trial> trials, int label,
                                          const Settings& settings, const Execution& execution) {
  std::vector<adaptive::Member> members;
  for (const Trial& trial : trials)
    members.push_back({trial.population_, trial.sex_, trial.cells_.without(trial.folds_, label)});
  std::vector<Piece> pieces;
  for (auto& [choice, fit] : adaptive::fit_jointly(members, settings, execution)) {
    const Trial& trial = trials[pieces.size()];
    Piece& piece =
        pieces.emplace_back(Piece{{}, {}, fit.solver, fit.status, fit.gap, choice.warnings});
    if (std::ranges::count(trial.folds_, label) > 0)
      piece.folds = {{label, choice.parameters, {}, {}}};
    for (std::size_t cell = 0;
         cell < fit.log_fitted.size() && settings.safeguards == Safeguards::on; ++cell)
      fit.log_fitted[cell] =
          safeguards::under_ceiling(trial.cells_.grid.age(cell), fit.log_fitted[cell]);
    piece.log_predicted = trial.held_out(fit.log_fitted, piece.folds);
  }
  return pieces;
}

Piece Trial::predict(int label, const Settings& settings, const Execution& execution) const {
  const Method& method = find_method(settings.method);
  const bool all = label == kAllFolds;
  const std::vector<int> labels = all ? labels_of(folds_) : std::vector{label};
  const double tuning_share = method.needs_tuning(settings) ? 0.95 : 0;
  const Choice choice = method.choose(all ? cells_ : cells_.without(folds_, label), settings,
                                      execution.part(0, tuning_share));
  const Predictions predictions = method.predict(cells_, spread_over_groups(folds_, cells_), labels,
                                                 settings, choice, execution.part(tuning_share, 1));

  Piece piece{{}, {}, predictions.solver, predictions.status, predictions.gap, choice.warnings};
  for (const int each : labels)
    piece.folds.push_back({each, choice.parameters, choice.cohorts, choice.periods});
  piece.log_predicted = held_out(predictions.log_predicted, piece.folds);
  return piece;
}

Validation Trial::assemble(std::span<const Piece> pieces) const {
  Validation validation;
  validation.kind = cells_.marked_kinds();
  validation.log_observed = with_groups_as_cells(cells_).log_observed();
  validation.log_predicted.assign(folds_.size(), kMissing);
  validation.warnings = warnings_;
  for (const Piece& piece : pieces) add(piece, folds_, validation);
  score(folds_, validation);
  return validation;
}

Piece piece_of(const Fit& fit, const Truth& truth) {
  Piece piece{{{1, fit.parameters, fit.cohorts, fit.periods}},
              fit.log_fitted,
              fit.solver,
              fit.status,
              fit.gap,
              fit.warnings};
  const auto add_error = [&](const char* name, const std::vector<double>& found,
                             const std::vector<double>& real) {
    double error = 0;
    double size = 0;
    for (std::size_t cell = 0; cell < real.size(); ++cell) {
      error += std::abs(found[cell] - real[cell]);
      size += std::abs(real[cell]);
    }
    if (size > 0) piece.ridge_errors[name] = 100 * error / size;
  };
  add_error("cohort", fit.cohort_effect, truth.cohort_effect);
  add_error("period", fit.period_effect, truth.period_effect);
  return piece;
}

Validation score_against(const Truth& truth, const Piece& piece) {
  const Folds whole(truth.log_rate.size(), 1);
  Validation validation;
  validation.log_observed = validation.log_predicted = truth.log_rate;
  for (const double value : truth.log_rate)
    validation.kind.push_back(std::isnan(value) ? CellKind::missing : CellKind::observed);
  add(piece, whole, validation);
  score(whole, validation);
  for (const double variance : truth.variance) {
    if (!std::isnan(variance)) validation.mse -= variance / static_cast<double>(validation.cells);
  }
  return validation;
}

}  // namespace marzipan::validate
