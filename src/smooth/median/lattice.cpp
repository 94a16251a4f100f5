#include "smooth/median/lattice.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>

namespace marzipan::median {
namespace {

constexpr int kFolds = 5;

// Stopping at a gap of 3e-3 lowers every score by about 0.1%, and leaves their order alone.
constexpr solve::Goal kRanking{.gap = 3e-3};
constexpr solve::Goal kReporting{.gap = 1e-3};

// A wider barrier takes fewer steps, and tunes a fit that is less like the exact one: at 0.1 it
// predicts 0.7% worse. Far below 0.01, single precision fails.
constexpr double kBarrierShare = 0.03;
constexpr double kLeastNoise = 1e-6;

}  // namespace

Lattice::Lattice(const Observations& cells, const Model& model, Weights weights,
                 const Guidance& guidance)
    : cells_(cells), model_(model) {
  const Folds labels = lattice_folds(cells.grid);
  for (int label = 1; label <= kFolds; ++label) {
    Fold fold{train_on(cells.without(labels, label), weights), {}};
    fold.training.guidance = guidance;
    for (std::size_t cell = 0; cell < labels.size(); ++cell) {
      if (labels[cell] == label && cells.kind[cell] == CellKind::observed)
        fold.held_out.push_back(cell);
    }
    held_out_ += static_cast<double>(fold.held_out.size());
    folds_.push_back(std::move(fold));
  }
}

solve::Solver& Lattice::solver() {
  differentiator_.reset();
  if (!solver_) solver_ = model_.make_solver(kReporting.gap, kFolds);
  return *solver_;
}

std::size_t Lattice::width() { return std::max<std::size_t>(solver().width() / kFolds, 1); }

// A share of the noise, which is measured about each fold's first guess.
double Lattice::barrier() const {
  std::vector<double> errors;
  for (const Fold& fold : folds_) {
    for (const std::size_t cell : fold.held_out)
      errors.push_back(std::abs(cells_.value[cell] - fold.training.guess[cell]));
  }
  const auto middle = errors.begin() + std::ssize(errors) / 2;
  std::ranges::nth_element(errors, middle);
  const double mean = std::accumulate(errors.begin(), errors.end(), 0.0) / held_out_;
  return kBarrierShare * std::max({*middle, mean / 10, kLeastNoise});
}

std::vector<solve::Solution> Lattice::follow_path(const Penalties& penalties,
                                                  const solve::Goal& goal) {
  std::vector<solve::Solution> solutions(kFolds);
  differentiator_->solve(
      kFolds, goal,
      [&](std::size_t index, solve::Problem& problem) {
        model_.pose(folds_[index].training, penalties, problem);
        if (!best_fits_.empty()) problem.start = best_fits_[index];
        model_.score(folds_[index].held_out, cells_.value, problem);
      },
      [&](std::size_t index, const solve::Solution& solution) { solutions[index] = solution; });
  for (const solve::Solution& solution : solutions)
    unconverged_ += solution.status != Status::optimal ? 1 : 0;
  return solutions;
}

Slopes Lattice::slopes(const Penalties& penalties, double settled) {
  if (!differentiator_) {
    differentiator_ = model_.make_differentiator(kFolds);
    barrier_ = barrier();
  }
  std::vector<solve::Solution> solutions =
      follow_path(penalties, {.gap = settled, .barrier = barrier_});
  Slopes whole;
  for (const solve::Solution& solution : solutions) {
    whole.score += solution.objective / held_out_;
    const Penalties gradient = model_.gradient(solution.slopes);
    for (const Penalty penalty : kPenalties)
      whole.gradient[penalty] += gradient[penalty] / held_out_;
  }
  if (whole.score < best_score_) {
    best_score_ = whole.score;
    best_fits_.clear();
    for (solve::Solution& solution : solutions) best_fits_.push_back(std::move(solution.z));
  }
  return whole;
}

std::vector<std::vector<double>> Lattice::residuals_of(const std::vector<Penalties>& candidates,
                                                       const solve::Goal& goal) {
  std::vector residuals(candidates.size(), std::vector(cells_.grid.size(), kMissing));
  std::atomic<int> unconverged = 0;
  solver().solve(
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
  for (const Fold& fold : folds_) {
    for (const std::size_t cell : fold.held_out) sum += std::abs(residuals[cell]);
  }
  return sum / held_out_;
}

std::vector<double> Lattice::residuals(const Penalties& penalties) {
  if (differentiator_ == nullptr || best_fits_.empty())
    return residuals_of({penalties}, kReporting).front();
  std::vector<double> residuals(cells_.grid.size(), kMissing);
  for (int fold = 0; fold < kFolds; ++fold) {
    for (const std::size_t cell : folds_[fold].held_out)
      residuals[cell] = cells_.value[cell] - model_.fitted(best_fits_[fold], cell);
  }
  return residuals;
}

double Lattice::exact_score(const Penalties& penalties) {
  solver_ = model_.make_solver(kReporting.gap);  // five problems would fill too few lanes
  return score(residuals_of({penalties}, kReporting).front());
}

std::vector<double> Lattice::rough_scores(const std::vector<Penalties>& candidates) {
  std::vector<double> scores;
  for (const std::vector<double>& residuals : residuals_of(candidates, kRanking))
    scores.push_back(score(residuals));
  return scores;
}

}  // namespace marzipan::median
