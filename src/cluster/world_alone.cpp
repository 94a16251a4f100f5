// World, in a build without MPI.

#include "cluster/launcher.hpp"
#include "cluster/world.hpp"
#include "marzipan/error.hpp"

namespace marzipan::cluster {

// Each process would otherwise do all the work, and write the same file.
World::World() {
  if (launched_as_several_ranks()) {
    throw InputError(
        "this marzipan was built without MPI; run it as one process, or build it with "
        "MARZIPAN_WITH_MPI");
  }
}

World::~World() = default;

void World::divide(const std::string& /*command*/, const std::string& /*output*/) {}

}  // namespace marzipan::cluster
