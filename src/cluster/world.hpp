#pragma once

#include <memory>

#include "core/team.hpp"

namespace marzipan::cluster {

// Whether mpirun or srun started this process, alone or not.
bool under_launcher();
bool launched_as_several_ranks();

// All the ranks of the job, for as long as it lives. MPI takes half a second to start, so it is
// started only under a launcher that has made several ranks. Each rank then keeps to its share of
// its machine's cores and memory, unless OMP_NUM_THREADS says how many threads to run.
class World {
 public:
  World();
  ~World();
  World(const World&) = delete;
  World& operator=(const World&) = delete;

  const Team& team() const { return team_ ? *team_ : Team::alone(); }

 private:
  std::unique_ptr<Team> team_;
};

}  // namespace marzipan::cluster
