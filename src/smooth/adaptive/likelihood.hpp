#pragma once

// What has been observed: the deaths of blocks of cells, each known exactly or within a range.
//
// A block is one cell or a group. Its deaths are Poisson, with the mean
//
//     sum of exposure x rate over its cells
//
// (the composite link of Thompson and Baker, 1981, and of Eilers, 2007). The model sees a group
// through one number, its `level`: a fixed weighted mean of its cells' log rates x. What that
// misses goes into the exposure, which is worked out again at each step:
//
//     mean = exp(level) x sum of exposure x exp(x - weighted mean of x).
//
// So a group is one fixed row of the design, as a cell is, and its total is still exact.

#include <array>
#include <map>
#include <span>

#include "smooth/observations.hpp"
#include "solve/problem.hpp"

namespace marzipan::adaptive {

// The cells of a grid are its first blocks, and these groups come after them.
class Blocks {
 public:
  // The groups that any of these has; all are on one grid.
  explicit Blocks(std::span<const Observations> populations);

  const Grid& grid() const { return grid_; }
  std::size_t size() const { return grid_.size() + groups_.size(); }
  std::size_t find(const Grid& cells) const;

  // For each group, its cells and their weights.
  const std::vector<std::vector<solve::Term>>& groups() const { return groups_; }

 private:
  Grid grid_;
  std::vector<std::vector<solve::Term>> groups_;
  std::map<std::array<int, 4>, std::size_t> places_;
};

// If a block's level moves by d, the log likelihood gains about score d - information d^2 / 2.
struct Expansion {
  double score = 0;
  double information = 0;
  bool is_exact = true;   // none of its counts is a range
  double dispersion = 1;  // by which the first two have been divided
};

// The deaths of one population in one block.
struct Datum {
  std::size_t block;
  double least;
  double most;
  double exposure;                     // of a cell
  std::vector<double> exposures = {};  // of a group's cells
  double weight = 1;                   // a power on its likelihood
};

// A population's data. `offset`, if there is one, is a known part of each cell's log rate.
std::vector<Datum> data_of(const Observations& cells, const Blocks& blocks,
                           std::span<const double> offset = {});

// Its functions take the level of each block, and the log rate of each cell.
class Likelihood {
 public:
  Likelihood(const Blocks& blocks, std::vector<Datum> data)
      : blocks_(&blocks), data_(std::move(data)) {}

  // Levels from which Newton's method can start.
  std::vector<double> guess(std::span<const double> log_rates) const;

  std::vector<Expansion> expand(std::span<const double> levels,
                                std::span<const double> log_rates) const;

  double deviance(std::span<const double> levels, std::span<const double> log_rates) const;

 private:
  double exposure(const Datum& datum, std::span<const double> log_rates) const;

  const Blocks* blocks_;
  std::vector<Datum> data_;
};

}  // namespace marzipan::adaptive
