#pragma once

#include "marzipan/smooth.hpp"

namespace marzipan::groups {

// The surface as the method of these settings should see it. For one that takes groups, that has
// single ages and years, each with an exposure, and any deaths that are not of one cell are among
// its `death_counts`, as the exposures that were spread are among its `exposure_counts`. Throws
// InputError for an `ungroup_to` that cannot be had.
Surface ungrouped(Surface surface, const Settings& settings);

// For what groups hide: the sharp turns of childhood and youth, and how their people are spread.
void widen_intervals(const Surface& surface, Fit& fit);

}  // namespace marzipan::groups
