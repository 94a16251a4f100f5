#pragma once

// PETSc's life, its errors and its handles.

#include <petscksp.h>

#include <mutex>
#include <string>

#include "core/team.hpp"

namespace marzipan::solve::petsc {

// Throws with PETSc's message: a SharedFailure if all the ranks have met it.
void check(PetscErrorCode code);

// Throws SharedFailure.
[[noreturn]] void fail_together(const std::string& message);

// Destroying is collective, so a rank that may be failing alone must not wait there for the rest.
bool may_destroy(PetscObject object);

// PETSc for the ranks of a team, started if need be. It has no threads, so they take turns here.
class Session {
 public:
  explicit Session(const Team& team);

  MPI_Comm communicator() const { return communicator_; }

  static void end();

 private:
  std::unique_lock<std::recursive_mutex> turn_;
  MPI_Comm communicator_;
};

template <class Handle, PetscErrorCode (*kDestroy)(Handle*)>
class Owner {
 public:
  Owner() = default;
  Owner(const Owner&) = delete;
  Owner& operator=(const Owner&) = delete;

  ~Owner() {
    if (handle_ != nullptr && may_destroy(reinterpret_cast<PetscObject>(handle_)))
      kDestroy(&handle_);
  }

  Handle* out() { return &handle_; }
  Handle operator*() const { return handle_; }

 private:
  Handle handle_ = nullptr;
};

using Vector = Owner<Vec, VecDestroy>;
using Matrix = Owner<Mat, MatDestroy>;
using Scatter = Owner<VecScatter, VecScatterDestroy>;
using Indices = Owner<IS, ISDestroy>;
using Krylov = Owner<KSP, KSPDestroy>;

}  // namespace marzipan::solve::petsc
