#pragma once

// ADMM on r = target - R z, with penalty rho D on the difference. It is written for one variable in
// each row, v = r + d/rho, from which d/rho is v clamped to the dual box over rho, and r is the
// rest:
//
//   e = target - R z, for the z that brings e nearest to r - d/rho;      v += 2 (e - r).
//
// That z needs R'DR alone, whatever rho is, so one factorisation serves. The 2 is the most that a
// step can be over-relaxed. It converges because the k-th step after a restart is then pulled 1/(k
// + 1) of the way back to where it restarted (Halpern's iteration, as in the HPR-LP of Chen, Sun,
// Yuan, Zhang and Zhao). At each restart, rho moves towards the ratio of the distances that d and r
// have gone.

#include "solve/engine.hpp"
#include "solve/ranks/normal_equations.hpp"

namespace marzipan::solve {

// Each solve starts from the last with the same targets, if there was one: the same fold, at other
// penalties.
std::unique_ptr<Engine> make_admm_engine(const LocalRows& local, NormalEquations& equations,
                                         const Team& team);

}  // namespace marzipan::solve
