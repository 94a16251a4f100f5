#pragma once

#include <string>
#include <vector>

namespace marzipan::cluster {

// Where one rank may run.
struct Placement {
  std::string host;
  std::vector<int> cores;
};

Placement own_placement();

// How many threads `own` should run, if each core is divided among the ranks that may use it. `all`
// includes `own`.
int fair_threads(const Placement& own, const std::vector<Placement>& all);

}  // namespace marzipan::cluster
