#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "marzipan/smooth.hpp"

namespace marzipan::safeguards {

// Adds the extent of the cells for which acted(cell) holds, if there are any.
void record(std::vector<Safeguarded>& list, const std::string& name, const Grid& grid,
            const auto& acted) {
  const auto stretch = [](Range& range, int value) {
    range = range.size() == 0 ? Range{value, value}
                              : Range{std::min(range.first, value), std::max(range.last, value)};
  };
  Safeguarded extent{name, {}, {}, 0};
  for (std::size_t cell = 0; cell < grid.size(); ++cell) {
    if (!acted(cell)) continue;
    stretch(extent.ages, grid.age(cell));
    stretch(extent.years, grid.year(cell));
    ++extent.cells;
  }
  if (extent.cells > 0) list.push_back(extent);
}

}  // namespace marzipan::safeguards
