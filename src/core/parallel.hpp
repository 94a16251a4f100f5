#pragma once

#include <cstddef>
#include <functional>

namespace marzipan {

// `requested`, or OpenMP's default where that is 0.
int thread_count(int requested);

// While it lives, a task of parallel_for() may have threads of its own.
class NestedThreads {
 public:
  NestedThreads();
  ~NestedThreads();
  NestedThreads(const NestedThreads&) = delete;
  NestedThreads& operator=(const NestedThreads&) = delete;

 private:
  int levels_;
};

// Calls task(index, thread) for each index below `count`, in any order, with thread < threads.
// If tasks throw, the exception of the lowest index is rethrown once all the threads have stopped.
void parallel_for(std::size_t count, int threads,
                  const std::function<void(std::size_t index, int thread)>& task);

}  // namespace marzipan
