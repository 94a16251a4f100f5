#pragma once

#include "solve/cholmod_handles.hpp"
#include "solve/problem.hpp"

namespace marzipan::solve {

// The normal equations R' Q R x = b of one problem, by CHOLMOD: the plain twin of simd/.
class CholmodSystem {
 public:
  explicit CholmodSystem(const Rows& rows);

  // Each overwrites b with x.
  void factor_and_solve(const double* q, double* b);
  void solve(double* b);
  static void use_threads(int /*threads*/) {}

 private:
  bool factor(const double* q, double shift);

  const Rows& rows_;
  Cholmod cholmod_;
  Cholmod::Owner<cholmod_sparse> root_;  // [R' sqrt(Q), sqrt(shift)], whose square is factored
  Cholmod::Owner<cholmod_factor> factor_;
};

}  // namespace marzipan::solve
