#include <algorithm>
#include <array>
#include <cstdlib>
#include <string_view>

#include "cluster/world.hpp"

namespace marzipan::cluster {
namespace {

bool is_several(const char* variable) {
  const char* count = std::getenv(variable);
  return count != nullptr && std::string_view(count) != "1";
}

}  // namespace

bool under_launcher() {
  return std::ranges::any_of(std::array{"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "PMIX_RANK"},
                             [](const char* name) { return std::getenv(name) != nullptr; });
}

// Open MPI's mpirun, MPICH's, or Slurm's srun with PMIx.
bool launched_as_several_ranks() {
  return is_several("OMPI_COMM_WORLD_SIZE") || is_several("PMI_SIZE") ||
         (std::getenv("PMIX_RANK") != nullptr && is_several("SLURM_STEP_NUM_TASKS"));
}

}  // namespace marzipan::cluster
