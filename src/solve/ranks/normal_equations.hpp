#pragma once

// R' Q R x = b, across ranks. PETSc does the work, and takes a tenth of a second to load, so it
// lives in a module of its own that is opened on first use.

#include <memory>

#include "core/team.hpp"
#include "solve/ranks/split.hpp"

namespace marzipan::solve {

// Every call is collective. Vectors run over the rank's local unknowns, ghosts included.
class NormalEquations {
 public:
  virtual ~NormalEquations() = default;

  // Takes an entry of Q for each of the rank's rows.
  virtual void factor(const double* q) = 0;

  // Takes what this rank's rows add to b, and leaves x.
  virtual void solve(double* b) = 0;

  // Adds each ghost's value to its owner's, and leaves 0 in its place.
  virtual void send_to_owners(double* values) = 0;
};

// Collective. Both arguments must outlive the result.
std::unique_ptr<NormalEquations> make_normal_equations(const LocalRows& local, const Team& team);

// Collective. Ends PETSc if it was ever started, and says whether it was. A host that starts MPI
// itself must call this before it ends MPI.
bool end_petsc();

// What the module exports, as `marzipan_petsc_module`.
struct PetscModule {
  std::unique_ptr<NormalEquations> (*make)(const LocalRows&, const Team&);
  void (*end)();
};

}  // namespace marzipan::solve
