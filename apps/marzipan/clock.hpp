#pragma once

#include <fmt/core.h>

#include <chrono>
#include <cmath>
#include <string>

namespace marzipan::cli {

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

// "0.25 s", "42 s", "3 min 5 s", "2 h 10 min"
inline std::string duration_text(double seconds) {
  const long whole = std::lround(seconds);
  if (whole < 10) return fmt::format("{:.2g} s", seconds);
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  return fmt::format("{} h {} min", whole / 3600, whole / 60 % 60);
}

}  // namespace marzipan::cli
