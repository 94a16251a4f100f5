#pragma once

#include <memory>

#include "solve/solver.hpp"

namespace marzipan::solve {

// The normal equations square the spread of the costs, so a penalty of 1e8 leaves them no digits.
// But past some size a penalty holds its rows at zero, and a larger one changes nothing. So this
// solves with the costs capped: the dual bound still holds, and the gap at the true costs shows
// whether the answer stands. Where it does not, the problem is solved again as it is.
// `team` is the ranks among which the rows are split.
std::unique_ptr<Solver> with_cost_cap(const Rows& rows, const Team& team,
                                      std::unique_ptr<Solver> solver);

}  // namespace marzipan::solve
