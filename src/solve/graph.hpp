#pragma once

#include <span>
#include <vector>

#include "solve/problem.hpp"

namespace marzipan::solve {

// The pattern of R'R, diagonal included: two unknowns are neighbours if some row holds both.
struct Graph {
  explicit Graph(const Rows& rows);

  int size() const { return static_cast<int>(starts.size()) - 1; }

  std::span<const int> operator[](int unknown) const {
    return {neighbours.data() + starts[unknown], neighbours.data() + starts[unknown + 1]};
  }

  std::vector<int> starts;
  std::vector<int> neighbours;  // ascending for each unknown
};

}  // namespace marzipan::solve
