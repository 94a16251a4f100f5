#pragma once

#include <mutex>

namespace marzipan::solve {

// OpenBLAS starts a thread for every core as it loads, and they spin for a tenth of a second. This
// ends them and keeps it to one, for the whole process: our own threads are the parallel ones.
void use_one_blas_thread();

// Whether a limit on this process's memory, as by `ulimit -v`, can make an allocation fail.
bool memory_is_capped();

// Hold this over any call of the BLAS. OpenBLAS maps a large buffer for each call that runs at
// once, and tries for ever if it cannot. So under a cap the calls take turns with one buffer, and
// this throws std::bad_alloc if there is no room for it.
std::unique_lock<std::mutex> blas_turn();

}  // namespace marzipan::solve
