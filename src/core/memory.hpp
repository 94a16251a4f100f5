#pragma once

#include <condition_variable>
#include <cstddef>
#include <filesystem>
#include <mutex>

namespace marzipan {

// The bytes that this process may still take: the least that the machine, its control groups (a
// batch job or a container) and its resource limits allow. `root` is where /proc and /sys are.
// The first two are divided equally among `processes`.
std::size_t usable_memory(const std::filesystem::path& root = "/", int processes = 1);

// Memory that threads share out before they allocate, so that they take turns and none is killed.
class MemoryBudget {
 public:
  explicit MemoryBudget(std::size_t bytes) : total_(bytes) {}

  // Most of what was usable when this was first called.
  static MemoryBudget& of_process();

  // Call it before of_process(), if this process is one of several on the machine.
  static void share_machine(int processes);

  std::size_t total() const { return total_; }

  // From 1 to `wanted` shares of `bytes` each. It waits until one fits or no other lease is left,
  // so a thread must end one lease before it asks for the next.
  class Lease {
   public:
    Lease(MemoryBudget& budget, std::size_t bytes, int wanted);
    ~Lease();
    Lease(const Lease&) = delete;
    Lease& operator=(const Lease&) = delete;

    int shares() const { return shares_; }

   private:
    MemoryBudget& budget_;
    std::size_t bytes_;
    int shares_ = 1;
  };

 private:
  std::size_t total_;
  std::size_t leased_ = 0;
  std::mutex mutex_;
  std::condition_variable returned_;
};

}  // namespace marzipan
