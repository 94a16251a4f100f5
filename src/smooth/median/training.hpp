#pragma once

#include <vector>

#include "smooth/observations.hpp"

namespace marzipan::median {

// What the safeguards tell the model about its ridges. Each array is by cell, or empty.
struct Guidance {
  std::vector<double> shock;     // as find_shocks() gives it
  std::vector<double> scarcity;  // of deaths: a factor of 1 or more on the cost of a ridge
};

// A ridge on fewer deaths than this, in a cell, easily follows their noise.
inline constexpr double kFewDeaths = 40;

// Empty with the safeguards off.
Guidance guidance_for(const Observations& cells, const Settings& settings);

// What the cells bring to the L1 problem, whatever the penalties and ridges.
struct Training {
  std::vector<double> target;
  std::vector<double> above;  // the cost of a fit under the target: nothing where no one died
  std::vector<double> below;
  std::vector<double> guess;  // a rough surface for the solver to start from
  Guidance guidance = {};
};

Training train_on(const Observations& cells, Weights weights);

}  // namespace marzipan::median
