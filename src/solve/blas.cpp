#include "solve/blas.hpp"

#include <dlfcn.h>
#include <omp.h>
#include <sys/mman.h>

#include <new>

#include "core/platform.hpp"

namespace marzipan::solve {
namespace {

template <class Function>
Function* find(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_DEFAULT, name));
}

// Each is null unless the BLAS that CHOLMOD loaded is OpenBLAS.
struct OpenBlas {
  int (*threading)() = find<int()>("openblas_get_parallel");
  int (*threads)() = find<int()>("openblas_get_num_threads");
  void (*set_threads)(int) = find<void(int)>("openblas_set_num_threads");
  int (*end_threads)() = find<int()>("blas_thread_shutdown_");
  void* (*take_buffer)(int) = find<void*(int)>("blas_memory_alloc");
  void (*return_buffer)(void*) = find<void(void*)>("blas_memory_free");

  // Its OpenMP build has none, and follows the calling thread's OpenMP settings.
  bool has_own_threads() const { return threading != nullptr && threading() == 1; }
};

const OpenBlas& openblas() {
  static const OpenBlas functions;
  return functions;
}

// Its count of threads is the whole process's, so the first scope lowers it and the last restores
// it.
std::mutex counting;
int open_scopes = 0;
int hosts_threads = 1;

std::unique_lock<std::mutex> take_turn() {
  static std::mutex mutex;
  static bool has_buffer = false;
  if (openblas().take_buffer == nullptr || !platform::memory_is_capped()) return {};
  std::unique_lock turn(mutex);
  if (!has_buffer) {
    constexpr std::size_t kRoom = 132 << 20;  // its buffer is 128 MB
    void* room = mmap(nullptr, kRoom, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (room == MAP_FAILED) throw std::bad_alloc();
    munmap(room, kRoom);
    openblas().return_buffer(openblas().take_buffer(0));  // which keeps it for the next call
    has_buffer = true;
  }
  return turn;
}

}  // namespace

void end_blas_threads() {
  if (!openblas().has_own_threads()) return;
  openblas().set_threads(1);
  if (openblas().end_threads != nullptr) openblas().end_threads();
}

// CHOLMOD would start OpenMP threads too, which only slow it at these sizes.
BlasScope::BlasScope()
    : turn_(take_turn()),
      openmp_threads_(omp_get_max_threads()),
      openmp_levels_(omp_get_max_active_levels()) {
  omp_set_num_threads(1);
  omp_set_max_active_levels(0);
  const std::scoped_lock lock(counting);
  if (open_scopes++ > 0 || !openblas().has_own_threads()) return;
  hosts_threads = openblas().threads();
  if (hosts_threads > 1) openblas().set_threads(1);
}

BlasScope::~BlasScope() {
  omp_set_num_threads(openmp_threads_);
  omp_set_max_active_levels(openmp_levels_);
  const std::scoped_lock lock(counting);
  if (--open_scopes == 0 && hosts_threads > 1) openblas().set_threads(hosts_threads);
}

}  // namespace marzipan::solve
