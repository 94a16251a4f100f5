#pragma once

#include <vector>

#include "smooth/observations.hpp"

namespace marzipan::safeguards {

// Wars and epidemics: runs of years that stand abruptly apart from those on both sides. No score
// can tell whether the surface or the ridges should take them, so the model is told. Gives the size
// of the shock in each cell's log rate, roughly, and 0 where there is none.
std::vector<double> find_shocks(const Observations& cells);

// Those in the years that have a ridge, one for each run of years.
std::vector<Safeguarded> shocks_taken(const Grid& grid, const std::vector<double>& shock,
                                      const std::vector<int>& periods);

}  // namespace marzipan::safeguards
