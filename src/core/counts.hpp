#pragma once

#include <vector>

#include "marzipan/surface.hpp"

namespace marzipan {

// All that is known of one measure: the `listed` counts, and those of its array wherever the list
// has none. `axes` needs no arrays.
std::vector<Count> all_counts(const Surface& axes, const std::vector<double>& values,
                              std::vector<Count> listed);

// Over the cells of a block: its exposure, and the deaths that these log rates expect.
struct BlockSums {
  double exposure = 0;
  double expected = 0;
};

BlockSums sums_over(const std::vector<std::size_t>& cells, const std::vector<double>& exposure,
                    const std::vector<double>& log_rates);

}  // namespace marzipan
