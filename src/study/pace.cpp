#include "study/pace.hpp"

#include <algorithm>
#include <cmath>

#include "core/stopwatch.hpp"
#include "marzipan/smooth.hpp"

namespace marzipan::study {
namespace {

constexpr double kReferenceSeconds = 0.0095;
constexpr int kTries = 4;

double seconds_for_a_fit() {
  Surface surface;
  surface.grid = {{0, 60}, {0, 20}};
  surface.deaths = surface.exposure = surface.rate = std::vector(surface.grid.size(), kMissing);
  for (std::size_t cell = 0; cell < surface.grid.size(); ++cell)
    surface.value.push_back(std::sin(static_cast<double>(cell * cell)));
  Settings settings;
  settings.method = "l1";
  settings.fixed = {{"lambda_xx", 1}, {"lambda_xt", 1}, {"lambda_tt", 1}};
  settings.threads = 1;
  const Stopwatch stopwatch;
  smooth(surface, settings);
  return stopwatch.seconds();
}

}  // namespace

double machine_slowness() {
  static const double slowness = [] {
    double least = HUGE_VAL;
    for (int i = 0; i < kTries; ++i) least = std::min(least, seconds_for_a_fit());
    return least / kReferenceSeconds;
  }();
  return slowness;
}

}  // namespace marzipan::study
