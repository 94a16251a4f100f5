#include "startup.hpp"

#include <malloc.h>
#include <sys/mman.h>

#include <csignal>
#include <cstdlib>

#include "solve/blas.hpp"

namespace marzipan::cli {
namespace {

// Page faults can take a seventh of a short run. So the heap keeps what is freed, and its first
// stretch asks for huge pages; none of that is touched until it is needed.
void prepare_heap() {
#ifdef __GLIBC__
  constexpr int kHugePage = 2 << 20;
  constexpr int kStretch = 12 * kHugePage;
  mallopt(M_MMAP_THRESHOLD, kStretch + 2 * kHugePage);
  mallopt(M_TRIM_THRESHOLD, 2 * kStretch);
  if (void* stretch = std::aligned_alloc(kHugePage, kStretch)) {
    madvise(stretch, kStretch, MADV_HUGEPAGE);
    std::free(stretch);
  }
#endif
}

}  // namespace

void prepare_process() {
  solve::use_one_blas_thread();
  prepare_heap();
  std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size is then an error that can be reported
}

}  // namespace marzipan::cli
