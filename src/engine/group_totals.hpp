#pragma once

#include "marzipan/dataset.hpp"

namespace marzipan::engine {

// Where a fit has groups or withheld counts: adds each cell's exposure and its share of the deaths,
// and says how closely the totals are kept.
void add_group_totals(Dataset& fit);

}  // namespace marzipan::engine
