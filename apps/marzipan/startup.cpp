#include "startup.hpp"

#include <csignal>

#include "core/platform.hpp"
#include "solve/blas.hpp"

namespace marzipan::cli {
namespace {

// Each thread that OpenBLAS starts as it loads maps 128 MB, and spins for ever if it cannot. Only
// the environment stops them.
void restart_if_capped(int /*count*/, char** arguments, char** environment) {
  if (platform::memory_is_capped())
    platform::restart_with("OPENBLAS_NUM_THREADS=1", arguments, environment);
}

MARZIPAN_FIRST_OF_ALL(restart_if_capped);

}  // namespace

void prepare_process() {
  solve::end_blas_threads();
  platform::prepare_heap();
  std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size is then an error that can be reported
}

}  // namespace marzipan::cli
