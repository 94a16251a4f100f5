// Made-up surfaces, which can be far larger than any country's.
#pragma once

#include "command.hpp"
#include "smooth/ridges.hpp"

namespace marzipan::bench {

options::Group size_flags(Grid& grid);

// The years that are multiples of `every`.
std::vector<int> spaced_ridges(const Grid& grid, RidgeKind kind, int every);

// Infant and old-age mortality that fall with time, under those ridges and seeded noise.
Surface synthetic_surface(const Grid& grid, int every);

}  // namespace marzipan::bench
