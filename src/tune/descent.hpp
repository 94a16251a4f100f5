#pragma once

// Minimises a positive score from its gradient: damped BFGS on its logarithm, in a trust region.

#include <functional>
#include <vector>

#include "tune/nelder_mead.hpp"

namespace marzipan::tune {

struct Slope {
  double score = 0;
  Point gradient;
};

// Allows the points x with normal . x <= most.
struct Limit {
  Point normal;
  double most = 0;
};

struct Descent {
  std::vector<Point> starts;  // all allowed; it sets out from the one that scores best
  std::vector<Limit> limits = {};
  double reach = 1;         // of the first step, along any axis
  double tolerance = 5e-4;  // stop when the next step promises less than this share of the score
  int max_evaluations = 30;
  std::function<void(double done)> progress = [](double) {};
};

using Differentiate = std::function<Slope(const Point&)>;

Minimum descend(const Differentiate& differentiate, const Descent& descent);

}  // namespace marzipan::tune
