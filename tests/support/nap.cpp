// Preloaded into the tests on ranks. A rank that yields while it waits goes behind every busy
// process for a whole turn, at every message. So after one such turn it naps for a while instead,
// and is woken ahead of them.

#include <sched.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <chrono>
#include <thread>

extern "C" int sched_yield() noexcept {
  using namespace std::chrono_literals;
  using Clock = std::chrono::steady_clock;
  thread_local Clock::time_point naps_until;
  const Clock::time_point start = Clock::now();
  if (start < naps_until) {
    std::this_thread::sleep_for(10us);
    return 0;
  }
  syscall(SYS_sched_yield);
  if (Clock::now() - start > 1ms) {
    prctl(PR_SET_TIMERSLACK, 1000);  // in nanoseconds
    naps_until = start + 100ms;
  }
  return 0;
}
