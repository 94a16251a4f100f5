#pragma once

#include "solve/ranks/scaled_problem.hpp"

namespace marzipan::solve {

// Collective. A lower bound on the optimum, from a dual point d that balances (R'Dd = 0) but strays
// from its box; or 0 if it cannot be mended. `residual` is that of any z.
//
// Shrinking d until it fits would let the one worst row decide the bound. So a few Douglas-Rachford
// steps first move it towards a box narrower by `margin`, which changes it only near the rows that
// stray.
double dual_bound(ScaledProblem& problem, std::vector<double> dual,
                  const std::vector<double>& residual, double margin, const Team& team);

}  // namespace marzipan::solve
