#pragma once

#include <span>
#include <vector>

#include "solve/graph.hpp"

namespace marzipan::solve {

// An order of elimination by nested dissection along straight lines, diagonal ones included.
// Each cut is chosen greedily, with a diagonal one's size multiplied by `diagonal_price`. The last
// `kept` unknowns stay last. With no sites, it is all by minimum degree.
std::vector<int> dissect(const Graph& graph, std::span<const Site> sites, int kept,
                         double diagonal_price);

}  // namespace marzipan::solve
