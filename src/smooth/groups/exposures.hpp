#pragma once

// Spreading the person-years of groups over their cells, with every total kept.
//
// The logs x of the exposures are those that best meet three rules, by least squares:
//
//   - a group's cells add up to its total;
//   - a cohort shrinks by its deaths alone: x(a + 1, t + 1) - x(a, t) = -m, but for migration;
//   - cohorts that are born close together are of like size, so x is smooth along age once the
//     deaths are put back.
//
// The death rates m for this are rough: a standard pattern, scaled to each group's deaths.

#include <vector>

#include "marzipan/surface.hpp"

namespace marzipan::groups {

// All the counts lie within the grid. A cell that is in none has kMissing.
std::vector<double> spread_exposures(const Grid& grid, const std::vector<Count>& exposures,
                                     const std::vector<Count>& deaths);

}  // namespace marzipan::groups
