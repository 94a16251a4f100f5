#include "cluster/launcher.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>
#include <string_view>

namespace marzipan::cluster {
namespace {

std::string_view value_of(const char* variable) {
  const char* value = std::getenv(variable);
  return value == nullptr ? "" : value;
}

bool is_set(const char* variable) { return !value_of(variable).empty(); }
bool is_several(const char* variable) { return is_set(variable) && value_of(variable) != "1"; }

// Of Open MPI's mpirun; of MPICH's, Intel's and srun with PMI-2; and of MVAPICH's.
constexpr std::array kSizes{"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE"};

}  // namespace

bool under_launcher() { return std::ranges::any_of(kSizes, is_set) || is_set("PMIX_RANK"); }

// A launcher's own count comes before that of a step of Slurm in which it runs.
bool launched_as_several_ranks() {
  if (std::ranges::any_of(kSizes, is_set)) return is_several(*std::ranges::find_if(kSizes, is_set));
  return is_set("PMIX_RANK") && is_several("SLURM_STEP_NUM_TASKS");
}

bool leads_tasks_without_mpi() {
  return !under_launcher() && is_several("SLURM_STEP_NUM_TASKS") && value_of("SLURM_PROCID") == "0";
}

bool is_spare_copy(std::span<const char* const> arguments) {
  return is_set("OMPI_COMM_WORLD_RANK") && value_of("OMPI_COMM_WORLD_RANK") != "0" &&
         value_of("OMPI_NUM_APP_CTX") == "1" &&
         std::filesystem::path(arguments.front()).filename() == value_of("OMPI_COMMAND") &&
         fmt::to_string(fmt::join(arguments.subspan(1), " ")) == value_of("OMPI_ARGV");
}

}  // namespace marzipan::cluster
