#pragma once

#include <vector>

#include "marzipan/surface.hpp"

namespace marzipan {

// All that is known of one measure: the `listed` counts, and those of its array wherever the list
// has none. `axes` needs no arrays.
std::vector<Count> all_counts(const Surface& axes, const std::vector<double>& values,
                              std::vector<Count> listed);

}  // namespace marzipan
