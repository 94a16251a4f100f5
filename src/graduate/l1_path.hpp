#pragma once

// Every solution of: minimise  sum w rho(u - v) + lambda sum |difference of v|,  for lambda from 0
// up, where rho(r) is 2 theta r above zero and 2 (theta - 1) r below.
//
// It is the parametric simplex method. At a vertex, as many rows as there are ages have no
// residual. The others' signs fix their dual values, which fix those rows' own, in a straight line
// with lambda. The vertex holds until one of these reaches its cost; that row is then let go, until
// some other row's residual meets zero.

#include "graduate/series.hpp"

namespace marzipan::graduation {

struct Vertex {
  double lambda = 0;  // from which it is optimal, up to that of the next
  std::vector<double> values;
};

std::vector<Vertex> l1_path(const Series& series, int order, double theta);

}  // namespace marzipan::graduation
