#pragma once

// Patterns that are too fine for the waves, and come from how the data were made. Each gets a term
// only where the data show it, so other data pay nothing. Both are found from the bends of the log
// rates along age, in units of their Poisson error.

#include "smooth/adaptive/design.hpp"
#include "smooth/observations.hpp"

namespace marzipan::adaptive {

// Ages and years count from the first.
struct Grain {
  // Ages that stand apart from the next by more in some runs of years than in others: those that
  // people round to, or at which a war's call-up starts.
  std::vector<int> ages = {};

  // Years whose bends are too small for chance, as the deaths were shared between ages.
  std::vector<int> years = {};
  std::vector<double> errors = {};  // by cell: Poisson's, of the log rate
};

Grain grain_of(const Observations& cells);

void add_grain(const Grain& grain, Design& design);

}  // namespace marzipan::adaptive
