#pragma once

// The arithmetic of the fixed point that variances.hpp derives.

#include <algorithm>
#include <span>

namespace marzipan::adaptive {

inline constexpr double kLeastVariance = 1e-10;

// What the posterior says of a step, in units of its prior variance.
struct Evidence {
  double square = 0;
  double freedom = 0;

  void add(const Evidence& other) {
    square += other.square;
    freedom += other.freedom;
  }
};

inline double ratio_of(const Evidence& evidence) {
  return std::clamp((evidence.square + 1e-9) / (evidence.freedom + 1e-9), 0.05, 20.0);
}

// The next value of a factor that is drawn towards 1, as if by `shrinkage` degrees of freedom.
inline double shrunk(double factor, const Evidence& evidence, double shrinkage) {
  return std::min((factor * evidence.square + shrinkage) / (evidence.freedom + shrinkage), 1e7);
}

// The likeliest common variance is the harmonic mean of the own ones. This takes that out of their
// factors, and returns it.
inline double recentre(std::span<double> factors) {
  if (factors.empty()) return 1;
  double sum = 0;
  for (const double factor : factors) sum += 1 / factor;
  const double mean = static_cast<double>(factors.size()) / sum;
  for (double& factor : factors) factor /= mean;
  return mean;
}

}  // namespace marzipan::adaptive
