#pragma once

// Solvers that give each thread an engine, and each engine a batch of problems at a time.

#include "solve/engine.hpp"
#include "solve/solver.hpp"

namespace marzipan::solve {

// In single precision, a problem that falls short of the goal is solved again in full.
std::unique_ptr<Solver> make_lanes_solver(const Rows& rows, const Options& options, Layout layout,
                                          Precision precision);

// With the layout and precision that are fastest for the work, and fit in memory.
std::unique_ptr<Solver> make_lanes_solver(const Rows& rows, const Options& options);

std::unique_ptr<Solver> make_cholmod_solver(const Rows& rows, const Options& options);

}  // namespace marzipan::solve
