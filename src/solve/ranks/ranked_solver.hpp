#pragma once

#include "solve/solver.hpp"

namespace marzipan::solve {

// Collective. `admm` if the options name it, and else `petsc`. They solve one problem at a time,
// with all of `team`, and every rank gets the whole solution.
std::unique_ptr<Solver> make_ranked_solver(const Rows& rows, const Team& team,
                                           const Options& options);

}  // namespace marzipan::solve
