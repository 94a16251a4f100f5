#include "smooth/groups/exposures.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/cancel.hpp"
#include "core/surface.hpp"
#include "smooth/standard.hpp"
#include "solve/gaussian.hpp"

namespace marzipan::groups {
namespace {

// Standard deviations, on the log scale.
constexpr double kOfTotal = 0.002;
constexpr double kOfMigration = 0.01;
constexpr double kOfBend = 0.1;
constexpr double kOfSlope = 0.1;

constexpr int kMostSteps = 30;
constexpr double kSettled = 0.003;

// In old age the odds of the rate rise steadily, to meet this at the end of life. So the rate of a
// group, which is known, also gives its slope, which is not.
constexpr int kOldAge = 80;
constexpr int kEndOfLife = 110;
constexpr double kOddsAtEnd = 2.2;

// `level` is the log of a factor on the standard.
double rough_rate(int age, double level) {
  if (age <= kOldAge) return std::min(standard_rate(age) * std::exp(level), 1.0);
  const double start = std::min(standard_rate(kOldAge) * std::exp(level), 0.5);
  const double odds = std::exp(std::lerp(std::log(start / (1 - start)), std::log(kOddsAtEnd),
                                         1.0 * (age - kOldAge) / (kEndOfLife - kOldAge)));
  return odds / (1 + odds);
}

class Spreader {
 public:
  Spreader(const Grid& grid, const std::vector<Count>& exposures, const std::vector<Count>& deaths)
      : grid_(grid),
        exposures_(exposures),
        deaths_(deaths),
        levels_(grid.size(), 0),
        spread_(grid.size(), kMissing) {
    for (int pass = 0; pass < 3; ++pass) {
      start_from_survival();
      fit_levels();
    }
  }

  // The shares in a total's row stay as they start, so one factor serves every step.
  std::vector<double> spread() {
    for (const Count& total : exposures_) add_total(total);
    for (std::size_t cell = 0; cell < grid_.size(); ++cell) add_rules(cell);
    rows_.unknowns = static_cast<int>(grid_.size());
    solve::Gaussian gaussian(rows_);
    gaussian.factor(precisions_, std::vector(precisions_.size(), 0.0));
    for (int step = 0; step < kMostSteps; ++step) {
      stop_if_cancelled();
      const std::vector<double> move = gaussian.solve(weighted_residuals());
      double largest = 0;
      for (std::size_t cell = 0; cell < move.size(); ++cell) {
        spread_[cell] *= std::exp(std::clamp(move[cell], -1.0, 1.0));
        largest = std::max(largest, std::abs(move[cell]));
      }
      fit_levels();
      if (largest < kSettled) break;
    }
    keep_totals();
    return spread_;
  }

 private:
  double rate(std::size_t cell) const { return rough_rate(grid_.age(cell), levels_[cell]); }

  double sum_over(const Count& count) const {
    double sum = 0;
    for (const std::size_t cell : cells_in(count.cells, grid_)) sum += spread_[cell];
    return sum;
  }

  void keep_totals() {
    for (const Count& total : exposures_) {
      const double sum = sum_over(total);
      for (const std::size_t cell : cells_in(total.cells, grid_))
        spread_[cell] = sum > 0 ? total.least * (spread_[cell] / sum) : 0;
    }
  }

  void start_from_survival() {
    for (const Count& total : exposures_) {
      for (const std::size_t cell : cells_in(total.cells, grid_)) {
        const std::size_t younger = cell - grid_.years.size();
        spread_[cell] = grid_.age(cell) == total.cells.ages.first
                            ? 1
                            : spread_[younger] * std::exp(-rate(younger));
      }
    }
    keep_totals();
  }

  // Drawn towards the standard as if by a few deaths.
  void fit_levels() {
    constexpr double kPriorDeaths = 5;
    for (const Count& count : deaths_) {
      const std::vector<std::size_t> cells = cells_in(count.cells, grid_);
      double expected = 0;
      for (const std::size_t cell : cells) expected += spread_[cell] * rate(cell);
      if (!(expected > 0)) continue;
      const double level = levels_[cells.front()];
      const double actual =
          std::midpoint(count.least, count.most) + kPriorDeaths * std::exp(-level);
      for (const std::size_t cell : cells)
        levels_[cell] = level + std::log(actual / (expected + kPriorDeaths));
    }
  }

  void add_total(const Count& total) {
    if (total.least == 0) return;
    std::vector<solve::Term> shares;
    for (const std::size_t cell : cells_in(total.cells, grid_))
      shares.push_back({static_cast<int>(cell), spread_[cell] / total.least});
    rows_.add(shares);
    precisions_.push_back(1 / (kOfTotal * kOfTotal + 1 / total.least));
    totals_.push_back(&total);
  }

  // Few people thin out more by chance.
  void add_rules(std::size_t cell) {
    const int here = static_cast<int>(cell);
    const int older = grid_.years.size();
    const auto add = [&](std::initializer_list<solve::Term> terms, double deviation) {
      if (!std::ranges::all_of(terms, [&](solve::Term term) { return spread_[term.unknown] > 0; }))
        return;
      rows_.add(terms);
      precisions_.push_back(1 / (deviation * deviation));
    };
    const int ages_left = grid_.ages.last - grid_.age(cell);
    const double chance = std::sqrt(rate(cell) / (spread_[cell] + 1));
    if (ages_left > 0 && grid_.year(cell) < grid_.years.last)
      add({{here, -1}, {here + older + 1, 1}}, std::hypot(kOfMigration, chance));
    if (ages_left > 0) add({{here, -1}, {here + older, 1}}, kOfSlope);
    if (ages_left > 1) add({{here, 1}, {here + older, -2}, {here + 2 * older, 1}}, kOfBend);
    if (grid_.year(cell) < grid_.years.last) add({{here, -1}, {here + 1, 1}}, 1);
    rows_.add({{here, 1}});  // so that a cell with no exposure has a row too
    precisions_.push_back(1e-6);
  }

  // Each rule sets to 0 a sum of the logs with the deaths put back: those between its cells' ages,
  // at the rates of its first cell's year.
  std::vector<double> weighted_residuals() const {
    std::vector<double> residuals(precisions_.size(), 0);
    for (int row = 0; row < rows_.size(); ++row) {
      const std::span<const solve::Term> terms = rows_[row];
      if (row < std::ssize(totals_)) {
        residuals[row] = std::log(totals_[row]->least / sum_over(*totals_[row]));
      } else if (terms.size() > 1) {
        double hazard = 0;
        for (int before = terms.front().unknown; const auto& [cell, value] : terms) {
          if (grid_.age(cell) > grid_.age(before))
            hazard += std::midpoint(rate(std::exchange(before, cell)), rate(cell));
          residuals[row] -= value * (std::log(spread_[cell]) + hazard);
        }
      }
      residuals[row] *= precisions_[row];
    }
    return residuals;
  }

  Grid grid_;
  const std::vector<Count>& exposures_;
  const std::vector<Count>& deaths_;
  std::vector<double> levels_;  // by cell
  std::vector<double> spread_;
  solve::Rows rows_;  // the totals', and then the rules'
  std::vector<double> precisions_;
  std::vector<const Count*> totals_;
};

}  // namespace

std::vector<double> spread_exposures(const Grid& grid, const std::vector<Count>& exposures,
                                     const std::vector<Count>& deaths) {
  if (std::ranges::any_of(exposures, [](const Count& count) { return count.cells.size() > 1; }))
    return Spreader(grid, exposures, deaths).spread();
  std::vector<double> given(grid.size(), kMissing);
  for (const Count& count : exposures)
    given[grid.cell(count.cells.ages.first, count.cells.years.first)] = count.least;
  return given;
}

}  // namespace marzipan::groups
