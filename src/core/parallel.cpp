#include "core/parallel.hpp"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <exception>

#include "core/cancel.hpp"

namespace marzipan {

int thread_count(int requested) { return requested > 0 ? requested : omp_get_max_threads(); }

NestedThreads::NestedThreads() : levels_(omp_get_max_active_levels()) {
  omp_set_max_active_levels(std::max(levels_, 4));
}

NestedThreads::~NestedThreads() { omp_set_max_active_levels(levels_); }

void parallel_for(std::size_t count, int threads,
                  const std::function<void(std::size_t, int)>& task) {
  const int team = static_cast<int>(std::min<std::size_t>(count, threads));
  if (team <= 1) {
    for (std::size_t index = 0; index < count; ++index) task(index, 0);
    return;
  }
  std::atomic<std::size_t> first_failure = count;
  std::exception_ptr failure;
  const std::atomic<bool>* const flag = CancelScope::current();
#pragma omp parallel for schedule(dynamic) num_threads(team)
  for (std::size_t index = 0; index < count; ++index) {
    try {
      const CancelScope scope(flag);
      if (index < first_failure) task(index, omp_get_thread_num());
    } catch (...) {
#pragma omp critical(marzipan_parallel_for)
      if (index < first_failure) {
        first_failure = index;
        failure = std::current_exception();
      }
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace marzipan
