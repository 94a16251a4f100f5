#include "cluster/on_demand.hpp"

#include <array>
#include <exception>
#include <future>
#include <mutex>

#include "core/parallel.hpp"
#include "core/share.hpp"

#if MARZIPAN_WITH_MPI
#include "cluster/mpi_team.hpp"
#endif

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

#if MARZIPAN_WITH_MPI

void serve(const Team& team, int workers, GuardedDesk& desk) {
  MPI_Comm communicator = dynamic_cast<const MpiTeam&>(team).communicator();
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
long long ask(const Team& team, int worker, const std::string& report, std::mutex& mpi) {
  MPI_Comm communicator = dynamic_cast<const MpiTeam&>(team).communicator();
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

#else  // every team is of one rank

void serve(const Team&, int, GuardedDesk&) {}
long long ask(const Team&, int, const std::string&, std::mutex&) { return kNoTask; }

#endif

}  // namespace

void work_on_demand(const Team& team, int threads, const Desk& desk,
                    const std::function<std::string(std::size_t)>& work) {
  int remote_workers = 0;
  for (const std::string& count : team.all_gather(pack(team.rank() == 0 ? 0 : threads)))
    remote_workers += unpack<int>(count);
  GuardedDesk guarded(desk);
  {
    std::future<void> server;  // which waits for its thread as it goes
    if (team.rank() == 0 && remote_workers > 0)
      server =
          std::async(std::launch::async, serve, std::cref(team), remote_workers, std::ref(guarded));
    std::mutex mpi;
    parallel_for(threads, threads, [&](std::size_t worker, int) {
      for (std::string report;;) {
        const long long task = team.rank() == 0 ? guarded.exchange(report)
                                                : ask(team, static_cast<int>(worker), report, mpi);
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
