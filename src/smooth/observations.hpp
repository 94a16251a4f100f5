#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "marzipan/cross_validate.hpp"

namespace marzipan {

// A surface as a method sees it.
struct Observations {
  Grid grid;
  std::vector<CellKind> kind;
  std::vector<double> value;   // ln(deaths / exposure), with 0.5 for no deaths; kMissing if missing
  std::vector<double> deaths;  // kMissing where only the rate is known
  std::vector<double> exposure;
  bool is_plain = false;  // values that are not mortality

  // The deaths of groups, and those that were withheld. Their cells count as missing, but have
  // exposures. Only a method that takes groups is given any.
  std::vector<Count> counts = {};

  std::size_t count(CellKind wanted) const;

  bool has_deaths() const;  // anywhere

  bool has_counts(std::size_t cell) const { return std::isfinite(deaths[cell] + exposure[cell]); }

  // `value` where the cell is observed, and kMissing elsewhere.
  std::vector<double> log_observed() const;

  // `kind`, with the cells of `counts` marked as grouped or withheld.
  std::vector<CellKind> marked_kinds() const;

  // With no `counts`: their deaths are shared among their cells as these log rates would have it.
  Observations completed(const std::vector<double>& log_rates) const;

  // With no trace left of the cells of one fold. A group goes with its first cell.
  Observations without(const Folds& folds, int fold) const;

  // For the key of a memo.
  std::size_t fingerprint() const;

  // These ages alone, in all the years.
  Observations at_ages(Range ages) const;
};

inline constexpr double kDeathsForZero = 0.5;

// Adds a warning for each kind of value that cannot be used, and throws InputError if none can.
Observations observe(const Surface& surface, Weights weights, std::vector<std::string>& warnings);

// The same, as the method of these settings can use them. For one that takes groups, the surface
// must have been through groups::ungrouped().
Observations observe(const Surface& surface, const Settings& settings,
                     std::vector<std::string>& warnings);

}  // namespace marzipan
