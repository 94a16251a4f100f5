#include "cluster/cores.hpp"

#include <omp.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "core/platform.hpp"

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
  const std::set<int> places = cores_of_places();
  return {host.data(),
          places.empty() ? platform::allowed_cores() : std::vector(places.begin(), places.end())};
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
