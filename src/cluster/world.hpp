#pragma once

#include <memory>
#include <string>

#include "core/team.hpp"

namespace marzipan::cluster {

// All the ranks of the job, for as long as it lives. MPI takes half a second to start, so it is
// started only under a launcher that has made several ranks. Each rank then keeps to its share of
// its machine's cores and memory, unless OMP_NUM_THREADS says how many threads to run.
class World {
 public:
  World();  // throws InputError under the launcher of another MPI
  ~World();
  World(const World&) = delete;
  World& operator=(const World&) = delete;

  const Team& team() const { return part_ ? *part_ : all_ ? *all_ : Team::alone(); }

  // Collective. From here on, the team is the ranks that were given the same command. Throws
  // InputError if ranks with different commands have the same output.
  void divide(const std::string& command, const std::string& output);

 private:
  std::unique_ptr<Team> all_;
  std::unique_ptr<Team> part_;
};

}  // namespace marzipan::cluster
