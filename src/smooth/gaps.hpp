#pragma once

// Each fills the kMissing values of an array over a grid: straight across the gaps inside a line,
// and level at its ends. A line with no value stays as it is.

#include <vector>

#include "marzipan/surface.hpp"

namespace marzipan {

void bridge_years(const Grid& grid, std::vector<double>& values);
void bridge_ages(const Grid& grid, std::vector<double>& values);

}  // namespace marzipan
