#pragma once

// Solvers whose ranks all work on one problem at a time. Each rank poses its own rows, and takes
// the whole solution. `rows` and `team` must outlive the solver, and every call is collective.

#include "solve/solver.hpp"

namespace marzipan::solve {

std::unique_ptr<Solver> make_petsc_solver(const Rows& rows, const Team& team);
std::unique_ptr<Solver> make_admm_solver(const Rows& rows, const Team& team);

}  // namespace marzipan::solve
