#include "startup.hpp"

#include <malloc.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <string_view>
#include <vector>

#include "solve/blas.hpp"

namespace marzipan::cli {
namespace {

// Each thread that OpenBLAS starts as it loads maps 128 MB, and spins for ever if it cannot. Only
// the environment stops them, so under a cap the program starts again with that set.
void restart_if_capped(int /*count*/, char** arguments, char** environment) {
  static char setting[] = "OPENBLAS_NUM_THREADS=1";
  if (!solve::memory_is_capped()) return;
  std::vector<char*> changed{setting};
  for (char** each = environment; *each != nullptr; ++each) {
    if (std::string_view(*each) == setting) return;
    if (!std::string_view(*each).starts_with("OPENBLAS_NUM_THREADS=")) changed.push_back(*each);
  }
  changed.push_back(nullptr);
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  execve(reinterpret_cast<const char*>(getauxval(AT_EXECFN)), arguments, changed.data());
}

// It runs before any library's own start.
[[gnu::used, gnu::section(".preinit_array")]] const auto kFirstOfAll = &restart_if_capped;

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
