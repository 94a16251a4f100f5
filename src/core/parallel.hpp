#pragma once

#include <cstddef>
#include <functional>
#include <span>

#include "marzipan/settings.hpp"

namespace marzipan {

// `requested`, or OpenMP's default where that is 0.
int thread_count(int requested);

// Calls task(index, thread) for each index below `count`, in any order, with thread < threads.
// If tasks throw, the exception of the lowest index is rethrown once all the threads have stopped.
void parallel_for(std::size_t count, int threads,
                  const std::function<void(std::size_t index, int thread)>& task);

// Runs jobs side by side, the largest first. Each is given its share of the threads, and a callback
// for its own progress, which counts towards the whole in proportion to its size.
void share_out(std::span<const double> sizes, int threads, const Progress& progress,
               const std::function<void(std::size_t index, int threads, const Progress&)>& job);

}  // namespace marzipan
