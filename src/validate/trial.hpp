#pragma once

// Cross-validation in pieces, which `cv` and `sweep` share out in their own ways.

#include <span>
#include <string>
#include <vector>

#include "core/execution.hpp"
#include "core/truth.hpp"
#include "smooth/method.hpp"

namespace marzipan::validate {

// The label that stands for all the folds together.
inline constexpr int kAllFolds = 0;

// What came of predicting one fold, or all.
struct Piece {
  std::vector<FoldSummary> folds;
  std::vector<double> log_predicted;  // of those folds' cells, in the order of the grid
  std::string solver;
  Status status = Status::optimal;
  double gap = 0;
  std::vector<std::string> warnings;
  Parameters ridge_errors =
      {};  // "cohort" and "period", as MAPE, where there are true ones to go by
  std::vector<double> log_sd = {};  // of a forecast's predictions
};

void serialize(auto& archive, Piece& piece) {
  auto& [folds, log_predicted, solver, status, gap, warnings, ridge_errors, log_sd] = piece;
  archive(folds, log_predicted, solver, status, gap, warnings, ridge_errors, log_sd);
}

// The folds that hold any cell, ascending.
std::vector<int> labels_of(const Folds& folds);

// The cells of a surface, ready to be held out.
class Trial {
 public:
  // Throws InputError unless the folds leave something both to fit and to score.
  Trial(const Surface& surface, const Folds& folds, const Settings& settings);

  // For one fold, everything is chosen without its cells; for kAllFolds, once and on all the cells.
  Piece predict(int label, const Settings& settings, const Execution& execution) const;

  Validation assemble(std::span<const Piece> pieces) const;

  // A piece for each surface, from one joint fit without the cells that any has in that fold. One
  // that has none there gets a piece with no folds.
  static std::vector<Piece> predict_jointly(std::span<const Trial> trials, int label,
                                            const Settings& settings, const Execution& execution);

 private:
  // For the cells of these folds. A group's is the log of its rate, which stands in its first cell.
  std::vector<double> held_out(std::vector<double> log_rates,
                               const std::vector<FoldSummary>& folds) const;

  std::string population_;
  Sex sex_;
  const Folds& folds_;
  std::vector<std::string> warnings_;
  Observations cells_;
};

// One fit of all the cells, as the piece of a single fold.
Piece piece_of(const Fit& fit, const Truth& truth);

// Scores every cell that has a true rate. The truth's own variance is taken off the MSE.
Validation score_against(const Truth& truth, const Piece& piece);

}  // namespace marzipan::validate
