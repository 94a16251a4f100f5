#pragma once

// MARCIP1 as a sparse L1 problem. The unknowns are the smooth surface s, cell by cell, then the
// cohort ridges c and the period ridges p where there are any. The rows are s + c + p for each
// cell, then the differences and sizes that are penalised.

#include <span>
#include <vector>

#include "core/context.hpp"
#include "smooth/median/penalties.hpp"
#include "smooth/median/training.hpp"
#include "smooth/ridges.hpp"
#include "solve/solver.hpp"

namespace marzipan::median {

inline solve::Options solver_options(const Settings& settings, solve::Loss loss,
                                     const Context& context) {
  return {.name = settings.solver, .loss = loss, .threads = context.threads, .team = context.team};
}

class Model {
 public:
  // Collective. For a solver that works across ranks, it makes only this rank's rows.
  Model(const Grid& grid, std::span<const int> cohorts, std::span<const int> periods,
        const solve::Options& options = {});

  // For `count` problems at a time, none of them solved to less than `gap`.
  std::unique_ptr<solve::Solver> make_solver(double gap, std::size_t count = 1) const;

  // The same, for slopes.
  std::unique_ptr<solve::Solver> make_differentiator(std::size_t count) const;

  // No solver that works across ranks gives slopes.
  bool has_slopes() const;

  solve::Loss loss() const { return options_.loss; }
  const solve::Rows& rows() const { return rows_; }

  // A penalty with no rows, such as that on time in a single year, has no effect.
  bool uses(Penalty penalty) const;

  void pose(const Training& training, const Penalties& penalties, solve::Problem& problem) const;

  // By the logarithm of each penalty, from a solution's slopes.
  Penalties gradient(std::span<const double> slopes) const;

  double cohort_effect(std::span<const double> z, std::size_t cell) const {
    return cohort_unknown_[cell] < 0 ? 0 : z[cohort_unknown_[cell]];
  }
  double period_effect(std::span<const double> z, std::size_t cell) const {
    return period_unknown_[cell] < 0 ? 0 : z[period_unknown_[cell]];
  }
  double fitted(std::span<const double> z, std::size_t cell) const {
    return z[cell] + cohort_effect(z, cell) + period_effect(z, cell);
  }

 private:
  struct Block {
    Penalty penalty;
    int first_row;
    int last_row;  // one past the end
  };

  double guided_factor(Penalty penalty, int row, const Guidance& guidance) const;
  void add_unknown(int cell);
  std::vector<int> add_ridge_unknowns(RidgeKind kind, std::span<const int> years);
  void add_penalised(std::initializer_list<solve::Term> row);
  void add_cell_rows();
  void add_surface_rows();
  void add_ridge_rows(const std::vector<int>& unknown, int stride, Penalty bend, Penalty size);
  void end_block(Penalty penalty);

  Grid grid_;
  solve::Options options_;
  solve::Rows rows_;
  std::vector<int> cells_;       // of the first rows
  bool block_has_rows_ = false;  // on any rank
  std::vector<Block> blocks_;
  std::vector<int> cohort_unknown_;  // for each cell; -1 off the ridges
  std::vector<int> period_unknown_;
};

}  // namespace marzipan::median
