#include "smooth/gaps.hpp"

#include <cmath>

namespace marzipan {
namespace {

void bridge_gaps(double* line, std::ptrdiff_t stride, int size) {
  int known = -1;
  for (int i = 0; i < size; ++i) {
    const double value = line[i * stride];
    if (std::isnan(value)) continue;
    for (int gap = known + 1; gap < i; ++gap) {
      line[gap * stride] =
          known < 0 ? value
                    : std::lerp(line[known * stride], value, 1.0 * (gap - known) / (i - known));
    }
    known = i;
  }
  for (int gap = known + 1; known >= 0 && gap < size; ++gap)
    line[gap * stride] = line[known * stride];
}

}  // namespace

void bridge_years(const Grid& grid, std::vector<double>& values) {
  for (std::size_t first = 0; first < values.size(); first += grid.years.size())
    bridge_gaps(&values[first], 1, grid.years.size());
}

void bridge_ages(const Grid& grid, std::vector<double>& values) {
  for (int first = 0; first < grid.years.size(); ++first)
    bridge_gaps(&values[first], grid.years.size(), grid.ages.size());
}

}  // namespace marzipan
