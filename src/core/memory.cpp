#include "core/memory.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <fstream>
#include <limits>
#include <optional>
#include <sstream>
#include <string>

namespace marzipan {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kUnlimited = std::numeric_limits<std::size_t>::max();
constexpr std::size_t kKilobyte = 1024;

int processes_on_machine = 1;

// The number after `key` on the first line that starts with it.
std::optional<std::size_t> number_in(const fs::path& file, std::string_view key = "") {
  std::ifstream in(file);
  for (std::string line; std::getline(in, line);) {
    std::size_t number = 0;
    if (line.starts_with(key) && std::istringstream(line.substr(key.size())) >> number)
      return number;
  }
  return std::nullopt;
}

std::size_t less(std::size_t limit, std::size_t used) { return limit - std::min(limit, used); }

// Lines of /proc/self/cgroup read "0::PATH" in version 2 and "4:memory:PATH" in version 1. A limit
// may be set at any level of the path.
std::size_t control_group_limit(const fs::path& root) {
  std::size_t least = kUnlimited;
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool unified = line.starts_with("0::");
    if (!unified && line.find(":memory:") == std::string::npos) continue;
    fs::path folder = root / (unified ? "sys/fs/cgroup" : "sys/fs/cgroup/memory");
    for (const fs::path& level : fs::path(line.substr(line.find(':', line.find(':') + 1) + 1))) {
      folder /= level.relative_path();
      const auto limit = number_in(folder / (unified ? "memory.max" : "memory.limit_in_bytes"));
      least = std::min(least, limit.value_or(kUnlimited));
    }
  }
  return least;
}

}  // namespace

std::size_t usable_memory(const fs::path& root, int processes) {
  const auto own = [&](std::string_view key) {
    return number_in(root / "proc/self/status", key).value_or(0) * kKilobyte;
  };
  std::size_t usable = less(control_group_limit(root) / processes, own("VmRSS:"));
  if (const auto available = number_in(root / "proc/meminfo", "MemAvailable:")) {
    usable = std::min(usable, *available * kKilobyte / processes);
  }
  for (const auto& [resource, key] : {std::pair{RLIMIT_AS, "VmSize:"}, {RLIMIT_DATA, "VmData:"}}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
      usable = std::min(usable, less(limit.rlim_cur, own(key)));
    }
  }
  return usable;
}

// The rest is for the data, the patterns, and each thread's stack and heap.
MemoryBudget& MemoryBudget::of_process() {
  static MemoryBudget budget(usable_memory("/", processes_on_machine) / 3 * 2);
  return budget;
}

void MemoryBudget::share_machine(int processes) { processes_on_machine = processes; }

MemoryBudget::Lease::Lease(MemoryBudget& budget, std::size_t bytes, int wanted)
    : budget_(budget), bytes_(bytes) {
  std::unique_lock lock(budget.mutex_);
  const auto fits = [&](int shares) { return budget.leased_ + shares * bytes <= budget.total_; };
  budget.returned_.wait(lock, [&] { return fits(1) || budget.leased_ == 0; });
  while (shares_ < wanted && fits(shares_ + 1)) ++shares_;
  budget.leased_ += shares_ * bytes;
}

MemoryBudget::Lease::~Lease() {
  const std::scoped_lock lock(budget_.mutex_);
  budget_.leased_ -= shares_ * bytes_;
  budget_.returned_.notify_all();
}

}  // namespace marzipan
