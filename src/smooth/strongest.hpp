#pragma once

// A fit's ridges, by the size of their summed effect, so that the few noisy cells of a corner
// cohort do not lead. Only those that stand clear of their own noise are listed.

#include "marzipan/smooth.hpp"

namespace marzipan {

struct Ridge {
  int year = 0;  // of birth, for a cohort
  int cells = 0;
  double mean = 0;
  double peak = 0;  // the effect that is furthest from zero
  int peak_age = 0;
};

std::vector<Ridge> strongest_cohorts(const Surface& surface, const Fit& fit, std::size_t most);
std::vector<Ridge> strongest_periods(const Surface& surface, const Fit& fit, std::size_t most);

}  // namespace marzipan
