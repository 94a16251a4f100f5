#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "marzipan/smooth.hpp"

namespace marzipan {

// The fold of each cell of a grid: a positive label, or 0 for a cell that is never held out.
using Folds = std::vector<int>;

// Folds 1 to `count`, of equal size to within one cell. One seed gives one answer on any machine.
Folds random_folds(const Grid& grid, int count, std::uint64_t seed);

// Folds 1 to 5: row i (age) and column j (year) go to fold 1 + (i + 2j) mod 5.
Folds lattice_folds(const Grid& grid);

// `nested` chooses everything again inside each fold. `once` chooses on all the cells first, which
// is far cheaper and a little optimistic.
enum class Tuning { nested, once };

struct FoldSummary {
  int fold = 0;
  Parameters parameters;
  std::vector<int> cohorts;
  std::vector<int> periods;
};

struct Validation {
  std::vector<CellKind> kind;
  std::vector<double> log_observed;   // kMissing unless the cell is `observed`
  std::vector<double> log_predicted;  // by the fit that held the cell out; kMissing in fold 0
  std::vector<FoldSummary> folds;

  double mae = 0;
  double mse = 0;
  std::size_t cells = 0;  // those scored: held out, and with a log rate

  std::string solver;
  Status status = Status::optimal;  // the worst of the folds' fits
  double gap = 0;                   // the widest
  std::vector<std::string> warnings;
};

// Throws InputError for settings, folds or data that allow no fit.
Validation cross_validate(const Surface& surface, const Folds& folds, const Settings& settings = {},
                          Tuning tuning = Tuning::nested, const Progress& progress = {});

std::string_view to_string(Tuning tuning);

}  // namespace marzipan
