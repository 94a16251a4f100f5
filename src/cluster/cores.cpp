#include "cluster/cores.hpp"

#include <omp.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

namespace marzipan::cluster {
namespace {

// With OMP_PLACES set, OpenMP has already bound this thread to the first of the process's cores.
std::set<int> cores_of_places() {
  std::set<int> cores;
  for (int place = 0; place < omp_get_num_places(); ++place) {
    std::vector<int> ids(omp_get_place_num_procs(place));
    omp_get_place_proc_ids(place, ids.data());
    cores.insert(ids.begin(), ids.end());
  }
  return cores;
}

}  // namespace

Placement own_placement() {
  std::array<char, 256> host{};
  gethostname(host.data(), host.size() - 1);
  std::set<int> cores = cores_of_places();
  cpu_set_t allowed;
  if (cores.empty() && sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
    for (int core = 0; core < CPU_SETSIZE; ++core) {
      if (CPU_ISSET(core, &allowed)) cores.insert(core);
    }
  }
  return {host.data(), {cores.begin(), cores.end()}};
}

int fair_threads(const Placement& own, const std::vector<Placement>& all) {
  std::map<int, int> users;
  for (const Placement& other : all) {
    if (other.host != own.host) continue;
    for (const int core : other.cores) ++users[core];
  }
  double share = 1e-6;  // so that thirds add up to a whole
  for (const int core : own.cores) share += 1.0 / users.at(core);
  return std::max(static_cast<int>(share), 1);
}

}  // namespace marzipan::cluster
