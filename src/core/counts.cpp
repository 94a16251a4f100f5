#include "core/counts.hpp"

#include <algorithm>
#include <cmath>

#include "core/surface.hpp"

namespace marzipan {

std::vector<Count> all_counts(const Surface& axes, const std::vector<double>& values,
                              std::vector<Count> listed) {
  const Grid& grid = axes.grid;
  std::vector<bool> is_listed(grid.size(), false);
  for (const Count& count : listed) {
    Grid block = count.cells;
    block.ages.first = std::min(block.ages.first, grid.ages.last);
    if (count.is_open) block.ages.last = grid.ages.last;
    for (const std::size_t cell : cells_in(block, grid)) is_listed[cell] = true;
  }
  const std::vector<Range> spans = age_spans(axes);
  for (const Range years : year_spans(axes)) {
    for (const Range ages : spans) {
      const double value = values[grid.cell(ages.first, years.first)];
      const bool is_open = axes.last_age_is_open && ages == spans.back();
      const int first = is_open ? last_age_in(axes, years.first) : ages.first;
      const std::vector<std::size_t> cells = cells_in({{first, ages.last}, years}, grid);
      if (std::isnan(value) ||
          std::ranges::any_of(cells, [&](std::size_t cell) { return is_listed[cell]; }))
        continue;
      listed.push_back({{is_open ? Range{first, first} : ages, years}, is_open, value, value});
    }
  }
  return listed;
}

BlockSums sums_over(const std::vector<std::size_t>& cells, const std::vector<double>& exposure,
                    const std::vector<double>& log_rates) {
  BlockSums sums;
  for (const std::size_t cell : cells) {
    sums.exposure += exposure[cell];
    sums.expected += exposure[cell] * std::exp(log_rates[cell]);
  }
  return sums;
}

}  // namespace marzipan
