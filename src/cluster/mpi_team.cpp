#include "cluster/mpi_team.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <climits>
#include <new>
#include <thread>

namespace marzipan::cluster {

using namespace std::chrono_literals;

MpiTeam::MpiTeam(MPI_Comm owned) : communicator_(owned) {
  MPI_Comm_rank(owned, &rank_);
  MPI_Comm_size(owned, &size_);
}

// Only the first step waits long: after it, every rank is here.
std::vector<std::string> MpiTeam::all_gather(const std::string& bytes) const {
  const auto own_length = static_cast<long long>(bytes.size());
  std::vector<long long> lengths(size_);
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Iallgather(&own_length, 1, MPI_LONG_LONG, lengths.data(), 1, MPI_LONG_LONG, communicator_,
                 &request);
  wait_until([&] {
    int done = 0;
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    return done != 0;
  });

  std::vector<int> counts;
  std::vector<int> starts;
  long long total = 0;
  for (const long long length : lengths) {
    if (total + length > INT_MAX)
      throw SharedFailure("the ranks would exchange over 2 GB at once; give them fewer surfaces");
    counts.push_back(static_cast<int>(length));
    starts.push_back(static_cast<int>(total));
    total += length;
  }
  std::string all(total, '\0');
  MPI_Allgatherv(bytes.data(), counts[rank_], MPI_BYTE, all.data(), counts.data(), starts.data(),
                 MPI_BYTE, communicator_);
  std::vector<std::string> parts;
  parts.reserve(size_);
  for (int rank = 0; rank < size_; ++rank) parts.push_back(all.substr(starts[rank], counts[rank]));
  return parts;
}

void MpiTeam::add_up(std::span<double> values) const {
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_SUM,
                communicator_);
}

double MpiTeam::most(double value) const {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, communicator_);
  return value;
}

// A rank on its own makes no MPI calls, so that its threads can run jobs side by side.
std::unique_ptr<Team> MpiTeam::split(int colour) const {
  MPI_Comm part = MPI_COMM_NULL;
  MPI_Comm_split(communicator_, colour, rank_, &part);
  auto team = std::make_unique<MpiTeam>(part);
  if (team->size() == 1) return std::make_unique<Team>();
  return team;
}

// If many ranks fail alike, the first ends the job before the others have spoken.
void MpiTeam::abort(const std::exception& cause) const {
  int world_rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &world_rank);
  std::this_thread::sleep_for(std::min(world_rank, 3) * 1500ms);
  const bool is_memory = dynamic_cast<const std::bad_alloc*>(&cause) != nullptr;
  fmt::print(stderr, "error: rank {}: {}\n", world_rank,
             is_memory ? "out of memory" : cause.what());
  MPI_Abort(MPI_COMM_WORLD, 1);
}

void wait_until(const std::function<bool()>& ready) {
  const auto start = std::chrono::steady_clock::now();
  while (!ready()) {
    const auto waited = std::chrono::steady_clock::now() - start;
    if (waited > 100us)
      std::this_thread::sleep_for(std::min<std::chrono::nanoseconds>(waited / 16, 2ms));
  }
}

}  // namespace marzipan::cluster
