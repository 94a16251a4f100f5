#pragma once

#include <mpi.h>

#include <functional>

#include "core/team.hpp"

namespace marzipan::cluster {

// A team that owns its MPI communicator. An error in MPI itself ends the job.
class MpiTeam final : public Team {
 public:
  explicit MpiTeam(MPI_Comm owned);
  ~MpiTeam() override { MPI_Comm_free(&communicator_); }
  MpiTeam(const MpiTeam&) = delete;
  MpiTeam& operator=(const MpiTeam&) = delete;

  int rank() const override { return rank_; }
  int size() const override { return size_; }
  std::vector<std::string> all_gather(const std::string& bytes) const override;
  void add_up(std::span<double> values) const override;
  double most(double value) const override;
  std::optional<int> mpi_handle() const override { return MPI_Comm_c2f(communicator_); }
  std::unique_ptr<Team> split(int colour) const override;
  void abort(const std::exception& cause) const override;

  MPI_Comm communicator() const { return communicator_; }

 private:
  MPI_Comm communicator_;
  int rank_ = 0;
  int size_ = 1;
};

// MPI's own waits spin, which takes a core from the threads that are working. This asks `ready`
// again and again, sleeping a little longer each time.
void wait_until(const std::function<bool()>& ready);

}  // namespace marzipan::cluster
