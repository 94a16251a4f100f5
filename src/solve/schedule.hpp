#pragma once

// The panels of a factor, shared among threads.
//
// A panel needs only its descendants on the way up the tree of elimination, and only its ancestors
// on the way down. So each thread takes a whole branch at a time. Above the branches they take one
// panel each, and overlap, since most of what a panel needs was finished long before. Each panel's
// sums keep their order, so no result depends on the threads.

#include <atomic>
#include <functional>
#include <vector>

#include "solve/analysis.hpp"

namespace marzipan::solve {

class Schedule {
 public:
  // Panels [first, last): a branch, or one panel.
  struct Task {
    int first;
    int last;
  };
  using Work = std::function<void(Task, int thread)>;

  // A small factor gets one thread, and one task.
  Schedule(const Analysis& analysis, int threads);

  int threads() const { return threads_; }

  // `work` must await() any panel before its task that it reads.
  void upward(const Work& work);
  void await(int panel) const;

  // A task begins once all its ancestors have ended.
  void downward(const Work& work);

 private:
  void run(const std::function<int(int turn)>& task_at, const Work& work);

  int threads_ = 1;
  std::vector<Task>
      tasks_;  // the branches, largest first; then the rest, furthest from a root first
  int branches_ = 0;
  std::vector<int> task_of_;  // by panel
  std::vector<int> parent_;   // by panel; -1 for a root
  std::vector<std::atomic<int>> ended_;
};

}  // namespace marzipan::solve
