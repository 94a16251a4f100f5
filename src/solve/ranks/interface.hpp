#pragma once

// The equations of the unknowns that ranks share. PETSc does the work, and takes a tenth of a
// second to load, so it lives in a module of its own that is opened on first use.

#include <functional>
#include <memory>
#include <span>

#include "core/team.hpp"
#include "solve/ranks/split.hpp"

namespace marzipan::solve {

// Every call is collective. Vectors run over this rank's shared unknowns.
class Interface {
 public:
  // Fills in a row of this rank's dense part of the matrix.
  using RowOf = std::function<void(int row, double* entries)>;

  virtual ~Interface() = default;

  // The matrix is the sum of the ranks' parts. Rounding has moved each diagonal entry by some
  // share of the sum of `scales`.
  virtual void factor(const RowOf& row_of, std::span<const double> scales) = 0;

  // Takes this rank's part of b, and leaves x.
  virtual void solve(std::span<double> b) = 0;

  // Replaces each value with its sum over the ranks.
  virtual void add_up(std::span<double> values) = 0;
};

// Collective.
std::unique_ptr<Interface> make_interface(const Places& places, const Team& team);

// Collective. Ends PETSc if it was ever started, and says whether it was. A host that starts MPI
// itself must call this before it ends MPI.
bool end_petsc();

// What the module exports, as `marzipan_petsc_interface`.
struct PetscModule {
  std::unique_ptr<Interface> (*make)(const Places&, const Team&);
  void (*end)();
};

}  // namespace marzipan::solve
