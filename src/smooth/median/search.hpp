#pragma once

#include <vector>

#include "smooth/median/lattice.hpp"

namespace marzipan::median {

// Over the logarithms of the `free` penalties, from the best of `starts`. The others stay as in the
// first start.
Penalties search(Search kind, Lattice& lattice, const Model& model,
                 const std::vector<Penalties>& starts, const std::vector<Penalty>& free,
                 const std::function<void(double done)>& progress);

}  // namespace marzipan::median
