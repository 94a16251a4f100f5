#include "core/platform.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstdlib>
#include <numeric>
#include <string_view>
#include <thread>

#ifdef __GLIBC__
#include <malloc.h>
#include <sched.h>
#include <sys/auxv.h>
#endif

namespace marzipan::platform {

std::vector<int> allowed_cores() {
  std::vector<int> cores;
#ifdef __GLIBC__
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
    for (int core = 0; core < CPU_SETSIZE; ++core) {
      if (CPU_ISSET(core, &allowed)) cores.push_back(core);
    }
    return cores;
  }
#endif
  cores.resize(std::thread::hardware_concurrency());
  std::iota(cores.begin(), cores.end(), 0);
  return cores;
}

void ask_for_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  madvise(start, bytes, MADV_HUGEPAGE);
#endif
}

void* map_file(int descriptor, std::size_t bytes) {
#ifdef MAP_POPULATE
  constexpr int kFlags = MAP_PRIVATE | MAP_POPULATE;
#else
  constexpr int kFlags = MAP_PRIVATE;
#endif
  void* const start = mmap(nullptr, bytes, PROT_READ, kFlags, descriptor, 0);
  return start == MAP_FAILED ? nullptr : start;
}

bool memory_is_capped() {
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) return true;
  }
  return false;
}

// Page faults can take a seventh of a short run.
void prepare_heap() {
#ifdef __GLIBC__
  constexpr int kHugePage = 2 << 20;
  constexpr int kStretch = 12 * kHugePage;
  mallopt(M_MMAP_THRESHOLD, kStretch + 2 * kHugePage);
  mallopt(M_TRIM_THRESHOLD, 2 * kStretch);
  if (void* stretch = std::aligned_alloc(kHugePage, kStretch)) {
    ask_for_huge_pages(stretch, kStretch);
    std::free(stretch);
  }
#endif
}

void restart_with(const char* setting, [[maybe_unused]] char** arguments, char** environment) {
  const std::string_view wanted = setting;
  std::vector<char*> changed{const_cast<char*>(setting)};
  for (char** each = environment; *each != nullptr; ++each) {
    if (*each == wanted) return;
    if (!std::string_view(*each).starts_with(wanted.substr(0, wanted.find('=') + 1)))
      changed.push_back(*each);
  }
  changed.push_back(nullptr);
#ifdef __GLIBC__
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  execve(reinterpret_cast<const char*>(getauxval(AT_EXECFN)), arguments, changed.data());
#endif
}

}  // namespace marzipan::platform
