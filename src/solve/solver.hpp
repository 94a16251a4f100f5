#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <memory>
#include <string_view>

#include "core/team.hpp"
#include "solve/problem.hpp"

namespace marzipan::solve {

inline constexpr std::array<std::string_view, 5> kNames{"auto", "lanes", "cholmod", "petsc",
                                                        "admm"};

struct Options {
  std::string_view name = "auto";
  Loss loss = Loss::absolute;
  bool rough = false;  // whether every goal will be a gap of 1e-4 or more
  bool many = false;   // whether it will be given problems several at a time
  bool lone = false;   // whether there will be one problem in all, so that other ranks would idle
  bool differentiates = false;  // for slopes, not optima; not by `admm`
  int threads = 1;
  const Team* team = &Team::alone();  // with several ranks, every call is collective
  std::optional<std::size_t> memory =
      {};  // of this rank, in bytes; by default, what it may really use
};

// Solves problems that share one R. No answer depends on the threads, nor, but for the warm starts
// of `admm`, on the other problems.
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

// What a fit that is reported is solved to.
double usual_gap(std::string_view name);

// Collective. Whether the ranks would all work on each problem together. `auto` has them do so if a
// factor for so many unknowns, at so many sites, would not fit in the memory of one, or if a lone
// problem is large enough to gain.
bool works_across_ranks(const Options& options, double sites, double unknowns);

// Collective. Call it once `rows` has its unknowns and before it has any row. If the solver works
// across ranks, `rows` will keep only this rank's.
void split_if_needed(Rows& rows, std::size_t sites, const Options& options);

// `rows` must outlive the solver.
std::unique_ptr<Solver> make_solver(const Rows& rows, const Options& options);

}  // namespace marzipan::solve
