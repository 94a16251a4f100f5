#include "cluster/world.hpp"

#include <omp.h>

#include <algorithm>
#include <cstdlib>

#include "cluster/cores.hpp"
#include "cluster/mpi_team.hpp"
#include "core/memory.hpp"
#include "core/pack.hpp"

namespace marzipan::cluster {

void serialize(auto& archive, Placement& placement) { archive(placement.host, placement.cores); }

namespace {

void share_machine(const Team& team) {
  const Placement own = own_placement();
  std::vector<Placement> all;
  for (const std::string& bytes : team.all_gather(pack(own)))
    all.push_back(unpack<Placement>(bytes));
  if (std::getenv("OMP_NUM_THREADS") == nullptr) omp_set_num_threads(fair_threads(own, all));
  MemoryBudget::share_machine(
      static_cast<int>(std::ranges::count(all, own.host, &Placement::host)));
}

}  // namespace

World::World() {
  if (!launched_as_several_ranks()) return;
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
  MPI_Comm all = MPI_COMM_NULL;
  MPI_Comm_dup(MPI_COMM_WORLD, &all);
  team_ = std::make_unique<MpiTeam>(all);
  if (provided < MPI_THREAD_SERIALIZED)
    team_->abort(std::runtime_error("this MPI library was built without threads"));
  share_machine(*team_);
}

// No rank leaves, and so has the launcher end the rest, before all have had their say.
World::~World() {
  if (!team_) return;
  team_->all_gather("");
  team_.reset();
  MPI_Finalize();
}

}  // namespace marzipan::cluster
