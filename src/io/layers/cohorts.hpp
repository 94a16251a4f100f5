#pragma once

#include <string>
#include <vector>

#include "io/layers/layer.hpp"

namespace marzipan::io {

// Whether the layers of one surface run by year of birth. Throws InputError if only some do.
bool run_by_cohort(const std::vector<Layer>& layers, const ReadOptions& options);

// Moves each cell from its year of birth to that year plus its age. The years at the end that the
// cohorts have not yet lived are left off.
void place_by_period(Surface& surface);

}  // namespace marzipan::io
