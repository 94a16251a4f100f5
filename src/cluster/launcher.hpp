#pragma once

// What mpirun or srun has told this process, in its environment.

#include <span>

namespace marzipan::cluster {

// Whether one of them started it for MPI, alone or not.
bool under_launcher();
bool launched_as_several_ranks();

// Whether it is the first of several tasks that srun started with no way to find each other.
bool leads_tasks_without_mpi();

// Whether the first rank is known to have these very arguments, and this is another. Only Open MPI
// tells that before MPI has started.
bool is_spare_copy(std::span<const char* const> arguments);

}  // namespace marzipan::cluster
