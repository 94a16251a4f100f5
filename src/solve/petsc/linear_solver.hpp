#pragma once

#include "solve/petsc/session.hpp"

namespace marzipan::solve::petsc {

// MUMPS's Cholesky factorisation, unless PETSc's options choose another way. Every call is
// collective.
class LinearSolver {
 public:
  // The matrix must be assembled. Its pattern is analysed once, and must then stay as it is.
  explicit LinearSolver(Mat matrix);

  // With the matrix's present values. False if rounding has left it indefinite.
  bool factor();

  void solve(Vec right, Vec solution) { check(KSPSolve(*krylov_, right, solution)); }

 private:
  Mat mumps_factor() const;

  Krylov krylov_;
  PC preconditioner_ = nullptr;
};

}  // namespace marzipan::solve::petsc
