#pragma once

#include <memory>
#include <vector>

#include "smooth/median/model.hpp"
#include "solve/solver.hpp"

namespace marzipan::median {

// Judges penalties by how well a model predicts the five lattice folds.
class Lattice {
 public:
  Lattice(const Observations& cells, const Model& model, Weights weights);

  // How many candidates take about as long as one.
  std::size_t width() const;

  // Close enough to rank the candidates.
  std::vector<double> rough_scores(const std::vector<Penalties>& candidates);

  // Observed less predicted, for each cell; kMissing where it has no log rate.
  std::vector<double> residuals(const Penalties& penalties);

  // Their mean absolute value.
  double score(const std::vector<double>& residuals) const;

  // How many fits have ended short of their gap.
  int unconverged() const { return unconverged_; }

 private:
  struct Fold {
    Training training;
    std::vector<std::size_t> held_out;  // those with a log rate
  };

  std::vector<std::vector<double>> residuals_of(const std::vector<Penalties>& candidates,
                                                const solve::Goal& goal);

  const Observations& cells_;
  const Model& model_;
  std::vector<Fold> folds_;
  std::unique_ptr<solve::Solver> solver_;
  int unconverged_ = 0;
};

}  // namespace marzipan::median
