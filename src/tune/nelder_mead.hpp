#pragma once

#include <functional>
#include <vector>

#include "tune/simplex.hpp"

namespace marzipan::tune {

struct Search {
  std::vector<Point> starts;  // the search sets out from the one that scores best
  Point steps;
  Confine confine = [](Point&) {};
  double tolerance = 1e-3;  // stop when the vertices' scores agree to this share of the best,
  double negligible = 0;    // or to this amount
  int max_evaluations = 200;
  // How many points cost about as much to score as one. The spare places go to the points most
  // likely to be wanted next, which changes the time that the search takes and never its path.
  std::size_t width = 1;
  std::function<void(double done)> progress = [](double) {};
};

struct Minimum {
  Point point;
  double score = 0;
  int evaluations = 0;  // on the path; guesses that were never wanted do not count
  bool converged = false;
};

using Score = std::function<std::vector<double>(const std::vector<Point>&)>;

Minimum nelder_mead(const Score& score, const Search& search);

}  // namespace marzipan::tune
