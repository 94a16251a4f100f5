#pragma once

// Cancelling a job. Each of its threads knows the job's flag, so that a long loop anywhere can
// look at it without being handed anything.

#include <atomic>
#include <utility>

#include "marzipan/error.hpp"

namespace marzipan {

// While it lives, this thread works for the job of that flag, which may be null.
class CancelScope {
 public:
  explicit CancelScope(const std::atomic<bool>* flag) : outer_(std::exchange(current(), flag)) {}
  ~CancelScope() { current() = outer_; }
  CancelScope(const CancelScope&) = delete;
  CancelScope& operator=(const CancelScope&) = delete;

  static const std::atomic<bool>*& current() {
    thread_local const std::atomic<bool>* flag = nullptr;
    return flag;
  }

 private:
  const std::atomic<bool>* outer_;
};

// Any loop that can run for a good part of a second calls this.
inline void stop_if_cancelled() {
  const std::atomic<bool>* flag = CancelScope::current();
  if (flag != nullptr && flag->load(std::memory_order_relaxed)) throw Cancelled();
}

}  // namespace marzipan
