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

  std::size_t count(CellKind wanted) const;

  bool has_counts(std::size_t cell) const { return std::isfinite(deaths[cell] + exposure[cell]); }

  // `value` where the cell is observed, and kMissing elsewhere.
  std::vector<double> log_observed() const;

  // With no trace left of the cells of one fold.
  Observations without(const Folds& folds, int fold) const;

  // For the key of a memo.
  std::size_t fingerprint() const;

  // These ages alone, in all the years.
  Observations at_ages(Range ages) const;
};

inline constexpr double kDeathsForZero = 0.5;

// Adds a warning for each kind of value that cannot be used, and throws InputError if none can.
Observations observe(const Surface& surface, Weights weights, std::vector<std::string>& warnings);

}  // namespace marzipan
