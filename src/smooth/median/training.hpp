#pragma once

#include <vector>

#include "smooth/observations.hpp"

namespace marzipan::median {

// What the cells bring to the L1 problem, whatever the penalties and ridges.
struct Training {
  std::vector<double> target;
  std::vector<double> above;  // the cost of a fit under the target: nothing where no one died
  std::vector<double> below;
  std::vector<double> guess;       // a rough surface for the solver to start from
  std::vector<double> shock = {};  // for each cell, or empty
};

Training train_on(const Observations& cells, Weights weights);

}  // namespace marzipan::median
