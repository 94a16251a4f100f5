#pragma once

#include <algorithm>
#include <cmath>

namespace marzipan {

// 2 (d ln(d / expected) - d + expected)
inline double poisson_deviance(double deaths, double expected) {
  return 2 * ((deaths > 0 ? deaths * std::log(deaths / expected) : 0) - deaths + expected);
}

// A Poisson count, once it is known to lie in a range.
struct Censored {
  double mean;
  double variance;
  double deviance;  // -2 ln of the range's probability; for one count, as above
};

// The terms go outward from the likeliest, so that none overflows.
inline Censored poisson_within(double least, double most, double expected) {
  if (least == most) return {least, 0, poisson_deviance(least, expected)};
  const int steps = static_cast<int>(most - least);
  const double peak = least + std::clamp(std::floor(expected - least), 0.0, 1.0 * steps);
  double total = 1;
  double first = 0;  // moments, about the peak
  double second = 0;
  for (const int way : {-1, 1}) {
    double term = 1;
    for (int away = way; least <= peak + away && peak + away <= most; away += way) {
      term *= way > 0 ? expected / (peak + away) : (peak + away + 1) / expected;
      total += term;
      first += term * away;
      second += term * away * away;
    }
  }
  first /= total;
  int sign = 0;
  const double log_peak = peak * std::log(expected) - expected - lgamma_r(peak + 1, &sign);
  return {peak + first, second / total - first * first, -2 * (log_peak + std::log(total))};
}

}  // namespace marzipan
