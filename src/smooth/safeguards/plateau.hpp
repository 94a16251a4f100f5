#pragma once

// Death rates level off near 0.7 by age 110. Where the data are too few to say otherwise, an old
// age's rate bends over from there, and never reaches 1.

#include "smooth/safeguards/pool.hpp"

namespace marzipan::safeguards {

double under_ceiling(int age, double log_rate);

// For the cells of a fit that have little exposure, or none that is known. Nor may the rates fall
// after a year's last one, unless they are pooled. Says which cells it changed.
std::vector<bool> level_off(const Observations& cells, const Pool& pool, Fit& fit);

}  // namespace marzipan::safeguards
