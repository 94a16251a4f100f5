#include "smooth/median/lattice.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>

namespace marzipan::median {
namespace {

constexpr int kFolds = 5;

// Stopping at a gap of 3e-3 lowers every score by about 0.1%, and leaves their order alone.
constexpr solve::Goal kRanking{.gap = 3e-3};
constexpr solve::Goal kReporting{.gap = 1e-3};

}  // namespace

Lattice::Lattice(const Observations& cells, const Model& model, Weights weights)
    : cells_(cells), model_(model), solver_(model.make_solver(kReporting.gap, kFolds)) {
  const Folds labels = lattice_folds(cells.grid);
  for (int label = 1; label <= kFolds; ++label) {
    Fold fold{train_on(cells.without(labels, label), weights), {}};
    for (std::size_t cell = 0; cell < labels.size(); ++cell) {
      if (labels[cell] == label && cells.kind[cell] == CellKind::observed)
        fold.held_out.push_back(cell);
    }
    folds_.push_back(std::move(fold));
  }
}

std::size_t Lattice::width() const { return std::max<std::size_t>(solver_->width() / kFolds, 1); }

std::vector<std::vector<double>> Lattice::residuals_of(const std::vector<Penalties>& candidates,
                                                       const solve::Goal& goal) {
  std::vector residuals(candidates.size(), std::vector(cells_.grid.size(), kMissing));
  std::atomic<int> unconverged = 0;
  solver_->solve(
      candidates.size() * kFolds, goal,
      [&](std::size_t index, solve::Problem& problem) {
        model_.pose(folds_[index % kFolds].training, candidates[index / kFolds], problem);
      },
      [&](std::size_t index, const solve::Solution& solution) {
        if (solution.status != Status::optimal) ++unconverged;
        for (const std::size_t cell : folds_[index % kFolds].held_out) {
          residuals[index / kFolds][cell] = cells_.value[cell] - model_.fitted(solution.z, cell);
        }
      });
  unconverged_ += unconverged;
  return residuals;
}

double Lattice::score(const std::vector<double>& residuals) const {
  double sum = 0;
  double count = 0;
  for (const Fold& fold : folds_) {
    for (const std::size_t cell : fold.held_out) sum += std::abs(residuals[cell]);
    count += static_cast<double>(fold.held_out.size());
  }
  return sum / count;
}

std::vector<double> Lattice::residuals(const Penalties& penalties) {
  return residuals_of({penalties}, kReporting).front();
}

std::vector<double> Lattice::rough_scores(const std::vector<Penalties>& candidates) {
  std::vector<double> scores;
  for (const std::vector<double>& residuals : residuals_of(candidates, kRanking))
    scores.push_back(score(residuals));
  return scores;
}

}  // namespace marzipan::median
