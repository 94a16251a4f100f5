#include "solve/solver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "marzipan/error.hpp"
#include "solve/batch_solver.hpp"
#include "solve/cost_cap.hpp"
#include "solve/spread.hpp"

namespace marzipan::solve {
namespace {

constexpr std::array<std::string_view, 3> kNames{"auto", "lanes", "cholmod"};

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

std::unique_ptr<Solver> make_solver(const Rows& rows, const Options& options) {
  check_name(options.name);
  // At every size measured `lanes` beats `cholmod`, so `auto` has only its layout to choose.
  auto solver = options.name == "cholmod" ? make_cholmod_solver(rows, options)
                                          : make_lanes_solver(rows, options);
  return spread_over(*options.team, with_cost_cap(rows, std::move(solver)));
}

}  // namespace marzipan::solve
