#pragma once

// A fit's check of itself, as a demographer would make it.

#include "smooth/observations.hpp"

namespace marzipan {

// Marks the cells that have no data, compares the deaths with those that the fit expects, and warns
// of whatever a user cannot rely on.
void check_fit(const Observations& cells, const Settings& settings, Fit& fit);

}  // namespace marzipan
