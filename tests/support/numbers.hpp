#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <random>
#include <vector>

namespace marzipan::testing {

// The same draws with every standard library, which its distributions do not promise.
class Random {
 public:
  explicit Random(std::uint64_t seed) : generator_(seed) {}

  double uniform(double low, double high) {
    return low + (high - low) * std::ldexp(static_cast<double>(generator_() >> 11), -53);
  }
  int below(int count) { return static_cast<int>(generator_() % count); }

  // The arrivals in a time of `mean`, at a rate of 1.
  int poisson(double mean) {
    int count = -1;
    for (double time = 0; time <= mean; ++count) time -= std::log(1 - uniform(0, 1));
    return count;
  }

 private:
  std::mt19937_64 generator_;
};

// Equal to anything within this share of `value`.
inline doctest::Approx near(double value, double share) {
  return doctest::Approx(value).epsilon(share).scale(0);
}

inline bool same_bits(const std::vector<double>& a, const std::vector<double>& b) {
  const auto bits = [](double value) { return std::bit_cast<std::uint64_t>(value); };
  return std::ranges::equal(a, b, {}, bits, bits);
}

inline bool all_finite(const std::vector<double>& values) {
  return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
}

}  // namespace marzipan::testing
