#include "cluster/on_demand.hpp"

#include <array>
#include <exception>
#include <mutex>
#include <thread>

#include "cluster/mpi_team.hpp"
#include "core/parallel.hpp"
#include "core/share.hpp"

namespace marzipan::cluster {
namespace {

// A worker's messages and their answers are tagged with its number on its rank.
constexpr long long kNoTask = -1;

class GuardedDesk {
 public:
  explicit GuardedDesk(const Desk& desk) : desk_(desk) {}

  long long exchange(const std::string& report) {
    const std::scoped_lock lock(mutex_);
    try {
      if (const auto task = failure_ ? std::nullopt : desk_(report))
        return static_cast<long long>(*task);
    } catch (...) {
      failure_ = std::current_exception();
    }
    return kNoTask;
  }

  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  const Desk& desk_;
  std::mutex mutex_;
  std::exception_ptr failure_;
};

void serve(MPI_Comm communicator, int workers, GuardedDesk& desk) {
  while (workers > 0) {
    MPI_Status status;
    wait_until([&] {
      int arrived = 0;
      MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, communicator, &arrived, &status);
      return arrived != 0;
    });
    int length = 0;
    MPI_Get_count(&status, MPI_BYTE, &length);
    std::string report(length, '\0');
    MPI_Recv(report.data(), length, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, communicator,
             MPI_STATUS_IGNORE);
    const long long task = desk.exchange(report);
    MPI_Send(&task, 1, MPI_LONG_LONG, status.MPI_SOURCE, status.MPI_TAG, communicator);
    if (task == kNoTask) --workers;
  }
}

// A rank's threads take turns inside MPI.
long long ask(MPI_Comm communicator, int worker, const std::string& report, std::mutex& mpi) {
  long long task = kNoTask;
  std::array<MPI_Request, 2> requests{};
  {
    const std::scoped_lock lock(mpi);
    MPI_Irecv(&task, 1, MPI_LONG_LONG, 0, worker, communicator, requests.data());
    MPI_Isend(report.data(), static_cast<int>(report.size()), MPI_BYTE, 0, worker, communicator,
              &requests[1]);
  }
  wait_until([&] {
    const std::scoped_lock lock(mpi);
    int done = 0;
    MPI_Testall(requests.size(), requests.data(), &done, MPI_STATUSES_IGNORE);
    return done != 0;
  });
  return task;
}

}  // namespace

void work_on_demand(const Team& team, int threads, const Desk& desk,
                    const std::function<std::string(std::size_t)>& work) {
  int remote_workers = 0;
  for (const std::string& count : team.all_gather(pack(team.rank() == 0 ? 0 : threads)))
    remote_workers += unpack<int>(count);
  MPI_Comm communicator =
      team.size() > 1 ? dynamic_cast<const MpiTeam&>(team).communicator() : MPI_COMM_NULL;
  GuardedDesk guarded(desk);
  {
    std::jthread server;
    if (team.rank() == 0 && remote_workers > 0)
      server = std::jthread(serve, communicator, remote_workers, std::ref(guarded));
    std::mutex mpi;
    parallel_for(threads, threads, [&](std::size_t worker, int) {
      for (std::string report;;) {
        const long long task = team.rank() == 0
                                   ? guarded.exchange(report)
                                   : ask(communicator, static_cast<int>(worker), report, mpi);
        if (task == kNoTask) return;
        report = work(task);
      }
    });
  }
  on_first_rank(team, [&] {
    guarded.rethrow();
    return true;
  });
}

}  // namespace marzipan::cluster
