#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string_view>

#include "core/team.hpp"
#include "solve/problem.hpp"

namespace marzipan::solve {

struct Options {
  std::string_view name = "auto";
  bool rough = false;  // whether every goal will be a gap of 1e-4 or more
  bool many = false;   // whether it will be given problems several at a time
  int threads = 1;
  const Team* team = &Team::alone();  // with several ranks, every call is collective
};

// Solves problems that share one R. No answer depends on the other problems, or on the threads.
class Solver {
 public:
  // Both may be called from several threads at once, for different problems. Pose is handed some
  // earlier problem to overwrite, so that its memory is used again.
  using Pose = std::function<void(std::size_t index, Problem&)>;
  using Take = std::function<void(std::size_t index, const Solution&)>;

  virtual ~Solver() = default;

  virtual std::string_view name() const = 0;

  // How many problems take about as long as one.
  virtual std::size_t width() const = 0;

  virtual void solve(std::size_t count, const Goal& goal, const Pose& pose, const Take& take) = 0;

  Solution solve_one(const Problem& problem, const Goal& goal = {});
};

// Throws InputError, listing the solvers, unless `name` is one.
void check_name(std::string_view name);

// `rows` must outlive the solver.
std::unique_ptr<Solver> make_solver(const Rows& rows, const Options& options);

}  // namespace marzipan::solve
