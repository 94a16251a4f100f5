#include "core/memory.hpp"

#include <doctest/doctest.h>

#include <atomic>
#include <thread>

#include "core/parallel.hpp"
#include "support/temp_dir.hpp"

namespace marzipan::testing {
namespace {

TEST_CASE("usable memory is the least that the machine and any enclosing control group allow") {
  const TempDir root;
  root.write("proc/meminfo", "MemTotal: 9000 kB\nMemAvailable:    8000 kB\n");
  root.write("proc/self/status", "VmSize: 500 kB\nVmRSS:\t 100 kB\n");
  CHECK(usable_memory(root.path()) == 8000 * 1024);

  SUBCASE("version 2, limited above the process's own group") {
    root.write("proc/self/cgroup", "0::/job/step\n");
    root.write("sys/fs/cgroup/job/memory.max", "2048000\n");
    root.write("sys/fs/cgroup/job/step/memory.max", "max\n");
    CHECK(usable_memory(root.path()) == 1900 * 1024);
  }
  SUBCASE("version 1") {
    root.write("proc/self/cgroup", "5:cpu:/other\n4:memory:/job\n0::/\n");
    root.write("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "1024000\n");
    CHECK(usable_memory(root.path()) == 900 * 1024);
  }
}

TEST_CASE("a lease takes as many shares as fit, and one even if none does") {
  MemoryBudget budget(100);
  CHECK(MemoryBudget::Lease(budget, 30, 8).shares() == 3);
  CHECK(MemoryBudget::Lease(budget, 30, 2).shares() == 2);
  CHECK(MemoryBudget::Lease(budget, 500, 8).shares() == 1);
}

TEST_CASE("threads whose leases would not fit together take turns") {
  MemoryBudget budget(100);
  std::atomic<int> holders = 0;
  std::atomic<int> overlaps = 0;
  parallel_for(40, 4, [&](std::size_t, int) {
    const MemoryBudget::Lease lease(budget, 60, 1);
    overlaps += holders++;
    std::this_thread::sleep_for(std::chrono::microseconds(200));
    --holders;
  });
  CHECK(overlaps == 0);
}

}  // namespace
}  // namespace marzipan::testing
