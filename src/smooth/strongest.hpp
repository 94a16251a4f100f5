#pragma once

// A fit's ridges, by the size of their summed effect, so that the few noisy cells of a corner
// cohort do not lead. Those whose mean would print as 0.000 are left out.

#include "marzipan/smooth.hpp"

namespace marzipan {

struct Ridge {
  int year = 0;  // of birth, for a cohort
  int cells = 0;
  double mean = 0;
  double peak = 0;  // the effect that is furthest from zero
  int peak_age = 0;
};

std::vector<Ridge> strongest_cohorts(const Grid& grid, const Fit& fit, std::size_t most);
std::vector<Ridge> strongest_periods(const Grid& grid, const Fit& fit, std::size_t most);

}  // namespace marzipan
