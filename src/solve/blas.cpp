#include "solve/blas.hpp"

#include <sys/mman.h>
#include <sys/resource.h>

#include <new>

// Null unless the BLAS that CHOLMOD loaded is OpenBLAS.
extern "C" {
[[gnu::weak]] void openblas_set_num_threads(int threads);
[[gnu::weak]] int blas_thread_shutdown_();  // NOLINT(readability-identifier-naming)
[[gnu::weak]] void* blas_memory_alloc(int);
[[gnu::weak]] void blas_memory_free(void*);
}

namespace marzipan::solve {

void use_one_blas_thread() {
  static std::once_flag once;
  std::call_once(once, [] {
    if (openblas_set_num_threads != nullptr) openblas_set_num_threads(1);
    if (blas_thread_shutdown_ != nullptr) blas_thread_shutdown_();
  });
}

bool memory_is_capped() {
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) return true;
  }
  return false;
}

std::unique_lock<std::mutex> blas_turn() {
  static std::mutex mutex;
  static bool has_buffer = false;
  if (blas_memory_alloc == nullptr || !memory_is_capped()) return {};
  std::unique_lock turn(mutex);
  if (!has_buffer) {
    constexpr std::size_t kRoom = 132 << 20;  // its buffer is 128 MB
    void* room = mmap(nullptr, kRoom, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (room == MAP_FAILED) throw std::bad_alloc();
    munmap(room, kRoom);
    blas_memory_free(blas_memory_alloc(0));  // which keeps it for the next call
    has_buffer = true;
  }
  return turn;
}

}  // namespace marzipan::solve
