#include "smooth/adaptive/likelihood.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/poisson.hpp"
#include "core/surface.hpp"
#include "smooth/standard.hpp"

namespace marzipan::adaptive {
namespace {

std::array<int, 4> key_of(const Grid& cells) {
  return {cells.ages.first, cells.ages.last, cells.years.first, cells.years.last};
}

}  // namespace

// A cell's weight is its share of the group's deaths, by the standard pattern.
Blocks::Blocks(std::span<const Observations> populations) : grid_(populations.front().grid) {
  for (const Observations& population : populations) {
    for (const Count& count : population.counts) {
      if (count.cells.size() == 1) continue;
      const std::vector<std::size_t> cells = cells_in(count.cells, grid_);
      const auto [place, is_new] = places_.emplace(key_of(count.cells), groups_.size());
      if (is_new) groups_.emplace_back(cells.size(), solve::Term{0, 0});
      for (std::size_t k = 0; k < cells.size(); ++k) {
        solve::Term& term = groups_[place->second][k];
        term.unknown = static_cast<int>(cells[k]);
        term.value += population.exposure[cells[k]] * standard_rate(grid_.age(cells[k]));
      }
    }
  }
  for (std::vector<solve::Term>& group : groups_) {
    double total = 0;
    for (const solve::Term& term : group) total += term.value;
    for (solve::Term& term : group) term.value /= total;
  }
}

std::size_t Blocks::find(const Grid& cells) const {
  return cells.size() == 1 ? grid_.cell(cells.ages.first, cells.years.first)
                           : grid_.size() + places_.at(key_of(cells));
}

std::vector<Datum> data_of(const Observations& cells, const Blocks& blocks,
                           std::span<const double> offset) {
  const auto exposure = [&](std::size_t cell) {
    return cells.exposure[cell] * (offset.empty() ? 1 : std::exp(offset[cell]));
  };
  std::vector<Datum> data;
  for (std::size_t cell = 0; cell < cells.grid.size(); ++cell) {
    if (cells.kind[cell] != CellKind::missing)
      data.push_back({cell, cells.deaths[cell], cells.deaths[cell], exposure(cell)});
  }
  for (const Count& count : cells.counts) {
    Datum& datum = data.emplace_back(Datum{blocks.find(count.cells), count.least, count.most, 0});
    for (const std::size_t cell : cells_in(count.cells, cells.grid)) {
      datum.exposure += exposure(cell);
      if (count.cells.size() > 1) datum.exposures.push_back(exposure(cell));
    }
  }
  return data;
}

double Likelihood::exposure(const Datum& datum, std::span<const double> log_rates) const {
  if (datum.exposures.empty()) return datum.exposure;
  const std::vector<solve::Term>& group = blocks_->groups()[datum.block - blocks_->grid().size()];
  double level = 0;
  for (const auto& [cell, weight] : group) level += weight * log_rates[cell];
  double sum = 0;
  for (std::size_t k = 0; k < group.size(); ++k)
    sum += datum.exposures[k] * std::exp(log_rates[group[k].unknown] - level);
  return sum;
}

// With half a death more, unless that would carry the rate past 1.
std::vector<double> Likelihood::guess(std::span<const double> log_rates) const {
  std::vector<double> deaths(blocks_->size(), 0);
  std::vector<double> exposures(blocks_->size(), 0);
  for (const Datum& datum : data_) {
    deaths[datum.block] += std::midpoint(datum.least, datum.most);
    exposures[datum.block] += exposure(datum, log_rates);
  }
  std::vector<double> levels(blocks_->size(), 0);
  for (std::size_t block = 0; block < levels.size(); ++block) {
    if (exposures[block] == 0) continue;
    const double crude = (deaths[block] > 0 ? deaths[block] : kDeathsForZero) / exposures[block];
    levels[block] = std::min(std::log((deaths[block] + 0.5) / exposures[block]),
                             std::max(std::log(crude), 0.0));
  }
  return levels;
}

// For a count in a range, the score is its mean there less the mean that was expected. What its
// variance there keeps hidden is taken off the information.
std::vector<Expansion> Likelihood::expand(std::span<const double> levels,
                                          std::span<const double> log_rates) const {
  std::vector<Expansion> by_block(levels.size());
  for (const Datum& datum : data_) {
    const double expected = exposure(datum, log_rates) * std::exp(levels[datum.block]);
    Expansion& sum = by_block[datum.block];
    if (datum.least == datum.most) {
      sum.score += datum.weight * (datum.least - expected);
      sum.information += datum.weight * expected;
      continue;
    }
    const Censored deaths = poisson_within(datum.least, datum.most, expected);
    sum.score += datum.weight * (deaths.mean - expected);
    sum.information += datum.weight * std::max(expected - deaths.variance, 1e-3 * expected);
    sum.is_exact = false;
  }
  return by_block;
}

double Likelihood::deviance(std::span<const double> levels,
                            std::span<const double> log_rates) const {
  double sum = 0;
  for (const Datum& datum : data_) {
    const double expected = exposure(datum, log_rates) * std::exp(levels[datum.block]);
    sum += datum.weight * poisson_within(datum.least, datum.most, expected).deviance;
  }
  return sum;
}

}  // namespace marzipan::adaptive
