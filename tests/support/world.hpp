#pragma once

#include "cluster/world.hpp"

namespace marzipan::testing {

// All the ranks that mpirun started, or this process alone.
inline const Team& world() {
  static const cluster::World world;
  return world.team();
}

}  // namespace marzipan::testing
