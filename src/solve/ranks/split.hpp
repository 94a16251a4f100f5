#pragma once

// One problem, divided among the ranks of a team.

#include <vector>

#include "core/team.hpp"
#include "solve/problem.hpp"

namespace marzipan::solve {

// The rank of each unknown: blocks of equal load, made by cutting the plane across its longer side
// again and again, so that few rows join two ranks. Unknowns at one site stay together. With no
// sites, runs of equal length.
std::vector<int> assign_owners(const Rows& rows, int ranks);

// The interface: the unknowns that the rows of several ranks hold, in the order of their owners.
// Each rank knows where every rank's shared unknowns stand in it, in ascending order.
using Places = std::vector<std::vector<int>>;

// This rank's rows, over only the unknowns that it needs: its interior, and then those that it
// shares. A rank on its own shares those that two would, so that PETSc's options mean the same.
struct Block {
  Block(const Rows& own, const Team& team);  // collective

  Rows rows;
  std::vector<int> original;  // each unknown's number in the problem
  std::vector<int> ghosts;    // the shared unknowns that other ranks own
  Places places;
};

}  // namespace marzipan::solve
