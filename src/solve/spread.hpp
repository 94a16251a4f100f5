#pragma once

#include <memory>

#include "core/team.hpp"
#include "solve/solver.hpp"

namespace marzipan::solve {

// Each rank solves its share of the problems, and all of them take every solution. This call and
// the solver's own are collective.
std::unique_ptr<Solver> spread_over(const Team& team, std::unique_ptr<Solver> solver);

}  // namespace marzipan::solve
