#pragma once

// MARCIP1 (Dokumentov, Hyndman and Tickle) as a sparse L1 problem. With y the observed log rate, w
// its weight, s the smooth surface, c the cohort ridges and p the period ridges, it minimises
//
//     sum w |y - s - c - p|
//       + lambda_xx sum |s_xx|  +  lambda_xt sum |s_xt|  +  lambda_tt sum |s_tt|
//       + lambda_cohort sum |c''|  +  theta_cohort sum |c|
//       + lambda_period sum |p''|  +  theta_period sum |p|.
//
// x is age and t time; subscripts are differences, and '' the second difference along a ridge. An
// absolute value leaves most of its terms exactly 0, so s is flat in pieces, and a ridge is absent
// wherever it does not pay for its size.
//
// Each absolute value is one row, a few of the unknowns with a target. The unknowns are s, cell by
// cell, then c and p where there are any. The rows are the cells, and then a block for each
// penalty. Only their costs depend on the data, the fold and the penalties, so a search analyses
// the rows once, and pose() fills in the rest.

#include <span>
#include <vector>

#include "core/execution.hpp"
#include "smooth/median/penalties.hpp"
#include "smooth/median/training.hpp"
#include "smooth/ridges.hpp"
#include "solve/solver.hpp"

namespace marzipan::median {

inline solve::Options solver_options(const Settings& settings, solve::Loss loss,
                                     const Execution& execution) {
  return {
      .name = settings.solver, .loss = loss, .threads = execution.threads, .team = execution.team};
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

  bool has_slopes() const { return options_.name != "admm"; }

  solve::Loss loss() const { return options_.loss; }
  const solve::Rows& rows() const { return rows_; }

  // A penalty with no rows, such as that on time in a single year, has no effect.
  bool uses(Penalty penalty) const;

  void pose(const Training& training, const Penalties& penalties, solve::Problem& problem) const;

  // Asks a differentiator for the error in these cells, which must ascend.
  void score(std::span<const std::size_t> cells, std::span<const double> values,
             solve::Problem& problem) const;

  // Collective. By the logarithm of each penalty, from a solution's slopes.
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
