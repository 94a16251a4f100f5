#pragma once

#include "solve/engine.hpp"
#include "solve/ranks/normal_equations.hpp"

namespace marzipan::solve {

// Each solve starts from the last with the same targets, if there was one: the same fold, at other
// penalties.
std::unique_ptr<Engine> make_admm_engine(NormalEquations& equations, const Team& team);

}  // namespace marzipan::solve
