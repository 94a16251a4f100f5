#pragma once

// OpenBLAS has threads and buffers of its own, which CHOLMOD and PETSc would set going.

#include <mutex>

namespace marzipan::solve {

// For a program, at its start. OpenBLAS starts a thread for every core as it loads, and they spin
// for a tenth of a second. This ends them for good: our own threads are the parallel ones.
void end_blas_threads();

// Hold one over any call of the BLAS. It keeps the call to one thread, and afterwards a host
// program has its own settings back.
//
// OpenBLAS also maps a large buffer for each call in progress, and tries for ever if it cannot. So
// under a cap on memory the calls take turns with one buffer, and this throws std::bad_alloc if
// there is no room for it.
class BlasScope {
 public:
  BlasScope();
  ~BlasScope();
  BlasScope(const BlasScope&) = delete;
  BlasScope& operator=(const BlasScope&) = delete;

 private:
  std::unique_lock<std::mutex> turn_;
  int openmp_threads_;
  int openmp_levels_;
};

}  // namespace marzipan::solve
