#include "smooth/median/model.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace marzipan::median {
namespace {

// Factors of the penalties. In a shock the surface is stiffer in time, and a ridge is cheap.
// In the year on either side, a ridge is dear.
constexpr Penalties kInShock{1, 1, 2, 1, 1, 0.1, 0.1};
constexpr Penalties kBesideShock{1, 1, 1, 1, 1, 1, 10};

}  // namespace

Model::Model(const Grid& grid, std::span<const int> cohorts, std::span<const int> periods,
             const solve::Options& options)
    : grid_(grid), options_(options) {
  for (std::size_t cell = 0; cell < grid.size(); ++cell) add_unknown(static_cast<int>(cell));
  cohort_unknown_ = add_ridge_unknowns(RidgeKind::cohort, cohorts);
  period_unknown_ = add_ridge_unknowns(RidgeKind::period, periods);
  split_if_needed(rows_, grid.size(), options);
  add_cell_rows();
  add_surface_rows();
  add_ridge_rows(cohort_unknown_, grid.years.size() + 1, kCohortBend, kCohortSize);
  add_ridge_rows(period_unknown_, grid.years.size(), kPeriodBend, kPeriodSize);
}

std::unique_ptr<solve::Solver> Model::make_solver(double gap, std::size_t count) const {
  solve::Options options = options_;
  options.rough = gap >= 1e-4;
  options.many = count > 1;
  return solve::make_solver(rows_, options);
}

std::unique_ptr<solve::Solver> Model::make_differentiator(std::size_t count) const {
  solve::Options options = options_;
  options.rough = options.differentiates = true;
  options.many = count > 1;
  return solve::make_solver(rows_, options);
}

void Model::score(std::span<const std::size_t> cells, std::span<const double> values,
                  solve::Problem& problem) const {
  problem.scored.assign(problem.target.size(), 0);
  auto own = cells_.begin();
  for (const std::size_t cell : cells) {
    if (!rows_.holds_rows_of(static_cast<int>(cell))) continue;
    own = std::find(own, cells_.end(), static_cast<int>(cell));
    problem.target[own - cells_.begin()] = values[cell];
    problem.scored[own - cells_.begin()] = 1;
  }
}

// A penalty scales the costs of all its rows alike, so its derivative is the sum of theirs.
Penalties Model::gradient(std::span<const double> slopes) const {
  Penalties sums{};
  for (const auto& [penalty, first, last] : blocks_)
    sums[penalty] = std::accumulate(slopes.begin() + first, slopes.begin() + last, 0.0);
  if (!rows_.owners.empty()) options_.team->add_up(sums);
  return sums;
}

bool Model::uses(Penalty penalty) const {
  return std::ranges::find(blocks_, penalty, &Block::penalty) != blocks_.end();
}

// A row costs `above` for each unit that its target is above the fit, and `below` for each that it
// is below. They differ only in a cell with no deaths, which bounds its rate on one side.
void Model::pose(const Training& training, const Penalties& penalties,
                 solve::Problem& problem) const {
  const auto begin_with = [&](std::vector<double>& values, const std::vector<double>& by_cell) {
    values.assign(rows_.size(), 0);
    std::ranges::transform(cells_, values.begin(), [&](int cell) { return by_cell[cell]; });
  };
  begin_with(problem.target, training.target);
  begin_with(problem.above, training.above);
  begin_with(problem.below, training.below);
  if (loss() == solve::Loss::squared) {
    for (std::size_t row = 0; row < cells_.size(); ++row) {
      problem.above[row] *= problem.above[row];
      problem.below[row] *= problem.below[row];
    }
  }
  problem.start.assign(training.guess.begin(), training.guess.end());
  problem.start.resize(rows_.unknowns, 0);
  for (const auto& [penalty, first, last] : blocks_) {
    std::fill(problem.above.begin() + first, problem.above.begin() + last, penalties[penalty]);
    std::fill(problem.below.begin() + first, problem.below.begin() + last, penalties[penalty]);
    if (training.guidance.shock.empty() || penalty < kTime) continue;
    for (int row = first; row < last; ++row) {
      problem.above[row] *= guided_factor(penalty, row, training.guidance);
      problem.below[row] = problem.above[row];
    }
  }
}

// The surface should cross a shock straight, from the year before to the year after, and leave the
// rest to those years' ridges. Elsewhere a ridge is dearer the fewer deaths it rests on. A row goes
// by its middle cell.
double Model::guided_factor(Penalty penalty, int row, const Guidance& guidance) const {
  const solve::Site middle = rows_.sites[rows_[row][rows_[row].size() / 2].unknown];
  const int first_of_age = middle.x * grid_.years.size();
  const auto is_shock = [&](int year) {
    return year >= 0 && year < grid_.years.size() && guidance.shock[first_of_age + year] > 0 &&
           period_unknown_[first_of_age + year] >= 0;
  };
  if (is_shock(middle.y)) return kInShock[penalty];
  const double scarcity = penalty == kTime ? 1 : guidance.scarcity[first_of_age + middle.y];
  return scarcity * (is_shock(middle.y - 1) || is_shock(middle.y + 1) ? kBesideShock[penalty] : 1);
}

void Model::add_unknown(int cell) {
  ++rows_.unknowns;
  rows_.sites.push_back({cell / grid_.years.size(), cell % grid_.years.size()});
}

std::vector<int> Model::add_ridge_unknowns(RidgeKind kind, std::span<const int> years) {
  std::vector<int> unknown(grid_.size(), -1);
  for (const int year : years) {
    for (const int cell : cells_along(grid_, kind, year)) {
      unknown[cell] = rows_.unknowns;
      add_unknown(cell);
    }
  }
  return unknown;
}

void Model::add_penalised(std::initializer_list<solve::Term> row) {
  rows_.add(row);
  block_has_rows_ = true;
}

void Model::add_cell_rows() {
  std::vector<solve::Term> row;
  for (std::size_t cell = 0; cell < grid_.size(); ++cell) {
    if (!rows_.holds_rows_of(static_cast<int>(cell))) continue;
    cells_.push_back(static_cast<int>(cell));
    row.clear();
    for (const int unknown :
         {static_cast<int>(cell), cohort_unknown_[cell], period_unknown_[cell]}) {
      if (unknown >= 0) row.push_back({unknown, 1});
    }
    rows_.add(row);
  }
}

// The next year is the next cell, and the next age is `years` further on.
void Model::add_surface_rows() {
  const int years = grid_.years.size();
  const int cells = static_cast<int>(grid_.size());
  for (int cell = 0; cell + 2 * years < cells; ++cell) {
    add_penalised({{cell, 1}, {cell + years, -2}, {cell + 2 * years, 1}});
  }
  end_block(kAge);
  for (int cell = 0; cell + years < cells; ++cell) {
    if (cell % years + 1 >= years) continue;
    add_penalised({{cell, 1}, {cell + 1, -1}, {cell + years, -1}, {cell + years + 1, 1}});
  }
  end_block(kMixed);
  for (int cell = 0; cell < cells; ++cell) {
    if (cell % years + 2 < years) add_penalised({{cell, 1}, {cell + 1, -2}, {cell + 2, 1}});
  }
  end_block(kTime);
}

// Along a ridge, the next cell is `stride` further on and has the next unknown.
void Model::add_ridge_rows(const std::vector<int>& unknown, int stride, Penalty bend,
                           Penalty size) {
  const int years = grid_.years.size();
  for (int cell = 0; cell + 2 * stride < static_cast<int>(unknown.size()); ++cell) {
    const int first = unknown[cell];
    if (first < 0 || cell % years + 2 * (stride - years) >= years) continue;
    add_penalised({{first, 1}, {first + 1, -2}, {first + 2, 1}});
  }
  end_block(bend);
  for (const int each : unknown) {
    if (each >= 0) add_penalised({{each, 1}});
  }
  end_block(size);
}

void Model::end_block(Penalty penalty) {
  const int first = blocks_.empty() ? static_cast<int>(cells_.size()) : blocks_.back().last_row;
  if (std::exchange(block_has_rows_, false)) blocks_.push_back({penalty, first, rows_.size()});
}

}  // namespace marzipan::median
