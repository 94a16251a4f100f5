#pragma once

// One problem, divided among the ranks of a team.

#include <span>
#include <vector>

#include "solve/problem.hpp"

namespace marzipan::solve {

// The rank of each unknown: strips of equal load across the longer side of the plane, so that few
// rows join two ranks. Unknowns at one site stay together. With no sites, runs of equal length.
std::vector<int> assign_owners(const Rows& rows, int ranks);

// This rank's rows, over only the unknowns that it needs: first those that it owns, then the
// ghosts, which other ranks own.
struct LocalRows {
  explicit LocalRows(const Rows& own);

  Rows rows;
  int owned = 0;
  std::vector<int> original;  // each unknown's number in the problem
  std::vector<int> position;  // and its place when all the ranks' own unknowns are laid end to end
};

}  // namespace marzipan::solve
