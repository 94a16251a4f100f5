#pragma once

#include <vector>

#include "smooth/median/lattice.hpp"

namespace marzipan::median {

// Nelder-Mead over the logarithms of the `free` penalties, from the best of `starts`. The others
// stay as in the first start.
Penalties search(Lattice& lattice, const std::vector<Penalties>& starts,
                 const std::vector<Penalty>& free, bool has_periods,
                 const std::function<void(double done)>& progress);

}  // namespace marzipan::median
