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
};

void serialize(auto& archive, Piece& piece) {
  auto& [folds, log_predicted, solver, status, gap, warnings, ridge_errors] = piece;
  archive(folds, log_predicted, solver, status, gap, warnings, ridge_errors);
}

// The folds that hold any cell, ascending.
std::vector<int> labels_of(const Folds& folds);

// The cells of a surface, ready to be held out.
class Trial {
 public:
  // Throws InputError unless the folds leave something both to fit and to score.
  Trial(const Surface& surface, const Folds& folds, Weights weights);

  // For one fold, everything is chosen without its cells; for kAllFolds, once and on all the cells.
  Piece predict(int label, const Settings& settings, const Execution& execution) const;

  Validation assemble(std::span<const Piece> pieces) const;

 private:
  const Folds& folds_;
  std::vector<std::string> warnings_;
  Observations cells_;
};

// One fit of all the cells, as the piece of a single fold.
Piece fit_whole(const Surface& surface, const Truth& truth, const Settings& settings,
                const Execution& execution);

// Scores every cell that has a true rate. The truth's own variance is taken off the MSE.
Validation score_against(const Truth& truth, const Piece& piece);

}  // namespace marzipan::validate
