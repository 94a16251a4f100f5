#pragma once

#include <cmath>
#include <vector>

#include "marzipan/surface.hpp"

namespace marzipan {

// A human age pattern: a fall through childhood, a slight hump in youth, and a logistic rise. Where
// the data say little a fit takes its shape, though never its level or its slope.
inline double standard_rate(int age) {
  if (age == 0) return 0.005;
  const double gompertz = 2e-5 * std::exp(0.104 * age);
  const double hump = 3e-4 * std::exp(-8 * std::pow(std::log(age / 22.0), 2));
  return 4e-4 / age + hump + gompertz / (1 + gompertz);
}

inline std::vector<double> standard_log_rates(const Grid& grid) {
  std::vector<double> logs(grid.size());
  for (std::size_t cell = 0; cell < logs.size(); ++cell)
    logs[cell] = std::log(standard_rate(grid.age(cell)));
  return logs;
}

}  // namespace marzipan
