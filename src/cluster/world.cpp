#include "cluster/world.hpp"

#include <fmt/format.h>
#include <omp.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <future>
#include <map>
#include <utility>

#include "cluster/cores.hpp"
#include "cluster/launcher.hpp"
#include "cluster/mpi_team.hpp"
#include "core/memory.hpp"
#include "core/pack.hpp"
#include "marzipan/error.hpp"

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

std::chrono::seconds patience() {
  constexpr int kUsual = 600;
  const char* given = std::getenv("MARZIPAN_MPI_WAIT");
  const long seconds = given == nullptr ? 0 : std::strtol(given, nullptr, 10);
  return std::chrono::seconds(seconds > 0 ? seconds : kUsual);
}

// MPI's start waits for every rank of the launch, and for ever if one never asks for it.
int start_mpi() {
  std::promise<void> started;
  const auto watch = std::async(std::launch::async, [wait = patience(),
                                                     end = started.get_future()] {
    if (end.wait_for(wait) == std::future_status::ready) return;
    fmt::print(stderr,
               "error: the other ranks have not joined in {} s; every rank of a launch must run "
               "smooth, cv or sweep. On a slow cluster, set MARZIPAN_MPI_WAIT to more seconds\n",
               wait.count());
    std::_Exit(1);
  });
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
  started.set_value();
  return provided;
}

std::string library_name() {
  std::string text(MPI_MAX_LIBRARY_VERSION_STRING, '\0');
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  std::ranges::replace(text, '\t', ' ');
  return text.substr(0, text.find_first_of({',', '\n', '\0'}));
}

}  // namespace

World::World() {
  if (!launched_as_several_ranks()) return;
  const int provided = start_mpi();
  int ranks = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  if (ranks == 1) {
    MPI_Finalize();
    throw InputError(fmt::format(
        "several ranks were launched, but this one cannot find the others: the launcher is not of "
        "the MPI that marzipan was built with ({}); use that MPI's own mpirun, or another srun "
        "--mpi",
        library_name()));
  }
  MPI_Comm all = MPI_COMM_NULL;
  MPI_Comm_dup(MPI_COMM_WORLD, &all);
  all_ = std::make_unique<MpiTeam>(all);
  if (provided < MPI_THREAD_SERIALIZED)
    all_->abort(std::runtime_error("this MPI library was built without threads"));
  share_machine(*all_);
}

// No rank leaves, and so has the launcher end the rest, before all have had their say.
World::~World() {
  if (!all_) return;
  all_->all_gather("");
  part_.reset();
  all_.reset();
  MPI_Finalize();
}

void World::divide(const std::string& command, const std::string& output) {
  if (!all_) return;
  const std::vector<std::string> commands = all_->all_gather(command);
  std::map<std::string, std::size_t> writers;
  for (std::size_t rank = 0; const std::string& file : all_->all_gather(output)) {
    const std::size_t first = writers.emplace(file, rank).first->second;
    if (!file.empty() && commands[first] != commands[rank]) {
      throw InputError(fmt::format(
          "ranks {} and {} were given different commands that both write {}; give them the same "
          "command, or each its own output",
          first, rank, file));
    }
    ++rank;
  }
  part_ = all_->split(static_cast<int>(std::ranges::find(commands, command) - commands.begin()));
}

}  // namespace marzipan::cluster
