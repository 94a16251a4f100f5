#pragma once

// Ways to arrive at the exposed to risk. Each throws InputError for data that it cannot use.

#include "marzipan/surface.hpp"

namespace marzipan::graduation {

// One table, dated at the middle year: deaths and exposures summed over the years that have both.
// With three years of mid-year populations, this is English Life Table 16's exposure.
Surface pool_years(const Surface& given);

// One table from the deaths of three years, and a census in the middle one, whose counts P stand as
// exposures: E(x) = (P(x-2) + P(x+2))/8 + 7 (P(x-1) + P(x+1))/8 + P(x), or 3 P(x) near the ends. A
// single year is taken to hold all three years' deaths.
Surface census_exposure(const Surface& surface);

// Exposures from age 90 up, rebuilt from deaths alone (Thatcher, Kannisto and Andreev). A cohort
// runs along the diagonal. Its survivors at the end bear the same ratio to its last five years'
// deaths as those of the five cohorts before it did at that age.
Surface survivor_ratio_exposure(Surface surface);

}  // namespace marzipan::graduation
