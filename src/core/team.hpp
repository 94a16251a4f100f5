#pragma once

#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace marzipan {

// The processes that share a piece of work. They all run the same code, and must make the calls
// marked "collective" together and in the same order. This class is a team of one.
class Team {
 public:
  virtual ~Team() = default;

  static const Team& alone() {
    static const Team team;
    return team;
  }

  virtual int rank() const { return 0; }
  virtual int size() const { return 1; }

  // Collective. What each rank gave, in the order of the ranks.
  virtual std::vector<std::string> all_gather(const std::string& bytes) const { return {bytes}; }

  // Collective. Replaces each value with its sum over the ranks.
  virtual void add_up(std::span<double> /*values*/) const {}

  double sum(double value) const {
    add_up({&value, 1});
    return value;
  }

  // Collective. The largest that any rank gave.
  virtual double most(double value) const { return value; }

  // The communicator as MPI_Comm_c2f gives it, for a library that works across the ranks by itself.
  virtual std::optional<int> mpi_handle() const { return std::nullopt; }

  // Collective. The ranks that give the same colour.
  virtual std::unique_ptr<Team> split(int /*colour*/) const { return std::make_unique<Team>(); }

  // Ends the whole job with a message, unless this rank is alone.
  virtual void abort(const std::exception& /*cause*/) const {}
};

// A failure that every rank of the team knows of, as they all do of an InputError. Any other
// exception may be one rank's alone, and must end the job before the rest wait for ever.
class SharedFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace marzipan
