#include "core/parallel.hpp"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <numeric>
#include <vector>

#include "core/progress.hpp"

namespace marzipan {

int thread_count(int requested) { return requested > 0 ? requested : omp_get_max_threads(); }

void parallel_for(std::size_t count, int threads,
                  const std::function<void(std::size_t, int)>& task) {
  const int team = static_cast<int>(std::min<std::size_t>(count, threads));
  if (team <= 1) {
    for (std::size_t index = 0; index < count; ++index) task(index, 0);
    return;
  }
  std::atomic<std::size_t> first_failure = count;
  std::exception_ptr failure;
#pragma omp parallel for schedule(dynamic) num_threads(team)
  for (std::size_t index = 0; index < count; ++index) {
    try {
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

void share_out(std::span<const double> sizes, int threads, const Progress& progress,
               const std::function<void(std::size_t, int, const Progress&)>& job) {
  std::vector<std::size_t> order(sizes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t index) { return sizes[index]; });
  const int threads_each = std::max(threads / std::max(static_cast<int>(sizes.size()), 1), 1);
  if (threads_each > 1) omp_set_max_active_levels(omp_get_supported_active_levels());

  const double total = std::accumulate(sizes.begin(), sizes.end(), 0.0);
  std::vector<double> done(sizes.size(), 0);
  std::mutex mutex;
  parallel_for(order.size(), threads, [&](std::size_t turn, int) {
    const std::size_t index = order[turn];
    job(index, threads_each, [&](std::string_view stage, double share) {
      const std::scoped_lock lock(mutex);
      done[index] = share * sizes[index];
      tell(progress, stage, std::accumulate(done.begin(), done.end(), 0.0) / total);
    });
  });
}

}  // namespace marzipan
