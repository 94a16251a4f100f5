#pragma once

#include <vector>

#include "marzipan/surface.hpp"

namespace marzipan {

// What a fit should find in each cell. An array that is not known is empty.
struct Truth {
  std::vector<double> log_rate;  // with the ridges
  std::vector<double> cohort_effect = {};
  std::vector<double> period_effect = {};
  std::vector<double> variance = {};  // of log_rate, where that is itself an estimate
};

struct Simulated {
  Surface surface;
  Truth truth;
};

}  // namespace marzipan
