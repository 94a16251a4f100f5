#include "solve/solver.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "core/memory.hpp"
#include "marzipan/error.hpp"
#include "solve/batch_solver.hpp"
#include "solve/cost_cap.hpp"
#include "solve/ranks/ranked_solver.hpp"
#include "solve/ranks/split.hpp"
#include "solve/spread.hpp"

namespace marzipan::solve {
namespace {

// Of a single fit by `lanes`: a curve through the benchmark's peaks.
double peak_bytes(double sites, double unknowns) {
  return 140 * sites * std::log2(sites) * std::pow(unknowns / sites, 1.3);
}

// From here up, ranks gain more on one problem than PETSc takes to start.
constexpr double kLeastSitesToSplit = 50'000;

std::unique_ptr<Solver> make_plain_solver(const Rows& rows, const Options& options,
                                          const Team& sharers) {
  if (options.name == "admm" || options.name == "petsc" || sharers.size() > 1)
    return make_ranked_solver(rows, sharers, options);
  return options.name == "cholmod" ? make_cholmod_solver(rows, options)
                                   : make_lanes_solver(rows, options);
}

}  // namespace

Solution Solver::solve_one(const Problem& problem, const Goal& goal) {
  Solution answer;
  solve(
      1, goal, [&](std::size_t, Problem& posed) { posed = problem; },
      [&](std::size_t, const Solution& solution) { answer = solution; });
  return answer;
}

void check_name(std::string_view name) {
  if (std::ranges::find(kNames, name) == kNames.end()) {
    throw InputError(
        fmt::format("there is no solver '{}'; choose from {}", name, fmt::join(kNames, ", ")));
  }
}

double usual_gap(std::string_view name) { return name == "admm" ? 1e-4 : Goal().gap; }

bool works_across_ranks(const Options& options, double sites, double unknowns) {
  if (options.name == "petsc" || options.name == "admm") return true;
  if (MARZIPAN_WITH_PETSC == 0 || options.name != "auto" || options.team->size() == 1 ||
      options.loss == Loss::squared)
    return false;
  if (options.lone && sites >= kLeastSitesToSplit) return true;
  const auto memory =
      static_cast<double>(options.memory.value_or(MemoryBudget::of_process().total()));
  return options.team->most(peak_bytes(sites, unknowns) - memory) > 0;
}

void split_if_needed(Rows& rows, std::size_t sites, const Options& options) {
  if (options.team->size() == 1 ||
      !works_across_ranks(options, static_cast<double>(sites), rows.unknowns))
    return;
  rows.owners = assign_owners(rows, options.team->size());
  rows.rank = options.team->rank();
}

std::unique_ptr<Solver> make_solver(const Rows& rows, const Options& options) {
  check_name(options.name);
  const bool is_split = !rows.owners.empty();
  const Team& sharers = is_split ? *options.team : Team::alone();
  auto solver = make_plain_solver(rows, options, sharers);
  if (options.loss == Loss::absolute) solver = with_cost_cap(rows, sharers, std::move(solver));
  return is_split ? std::move(solver) : spread_over(*options.team, std::move(solver));
}

}  // namespace marzipan::solve
