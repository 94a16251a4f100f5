#pragma once

namespace marzipan::solve {

// OpenBLAS starts a thread for every core as it loads, and they spin for a tenth of a second. This
// ends them and keeps it to one, for the whole process: our own threads are the parallel ones.
void use_one_blas_thread();

}  // namespace marzipan::solve
