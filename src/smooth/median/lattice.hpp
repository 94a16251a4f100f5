#pragma once

#include <cmath>
#include <memory>
#include <vector>

#include "smooth/median/model.hpp"
#include "solve/solver.hpp"

namespace marzipan::median {

// A score, and its derivative by the logarithm of each penalty.
struct Slopes {
  double score = 0;
  Penalties gradient{};
};

// Judges penalties by how well a model predicts the five lattice folds.
class Lattice {
 public:
  Lattice(const Observations& cells, const Model& model, Weights weights, const Guidance& guidance);

  // How many candidates take about as long as one.
  std::size_t width();

  // Close enough to rank the candidates.
  std::vector<double> rough_scores(const std::vector<Penalties>& candidates);

  // Of the score with its corners rounded. The fits start from those that have scored best so far,
  // and stop when a step moves their predictions by the share `settled` of their error.
  Slopes slopes(const Penalties& penalties, double settled);

  // Observed less predicted, for each cell; kMissing where it has no log rate. After slopes(), they
  // are those of its best fits.
  std::vector<double> residuals(const Penalties& penalties);

  // Their mean absolute value.
  double score(const std::vector<double>& residuals) const;

  // For when nothing else is asked of the lattice.
  double exact_score(const Penalties& penalties);

  // How many fits have ended short of their gap.
  int unconverged() const { return unconverged_; }

 private:
  struct Fold {
    Training training;
    std::vector<std::size_t> held_out;  // those with a log rate
  };

  std::vector<std::vector<double>> residuals_of(const std::vector<Penalties>& candidates,
                                                const solve::Goal& goal);

  solve::Solver& solver();
  double barrier() const;
  std::vector<solve::Solution> follow_path(const Penalties& penalties, const solve::Goal& goal);

  const Observations& cells_;
  const Model& model_;
  std::vector<Fold> folds_;
  double held_out_ = 0;  // in all the folds
  std::unique_ptr<solve::Solver> solver_;
  std::unique_ptr<solve::Solver> differentiator_;
  double barrier_ = 0;
  std::vector<std::vector<double>> best_fits_;  // of each fold, in slopes()
  double best_score_ = HUGE_VAL;
  int unconverged_ = 0;
};

}  // namespace marzipan::median
