#pragma once

#include <cmath>

namespace marzipan {

// 2 (d ln(d / expected) - d + expected)
inline double poisson_deviance(double deaths, double expected) {
  return 2 * ((deaths > 0 ? deaths * std::log(deaths / expected) : 0) - deaths + expected);
}

}  // namespace marzipan
