// A long-term rate, after the model of the Continuous Mortality Investigation: the forecast's own
// improvement gives way to it along a cubic that is level at both ends, and it tapers away in
// extreme old age.

#include <algorithm>
#include <cmath>

#include "forecast/forecast.hpp"

namespace marzipan::forecasting {

void impose_long_term(double rate, int convergence, Projection& projection) {
  constexpr Range kTaper{90, 120};
  const Grid& grid = projection.grid;
  for (int age = grid.ages.first; age <= grid.ages.last; ++age) {
    const double share =
        std::clamp(1.0 * (kTaper.last - age) / (kTaper.last - kTaper.first), 0.0, 1.0);
    const double slope = std::log1p(-rate * share);
    const std::size_t start = grid.cell(age, projection.origin);
    double before = projection.log_smooth[start];
    for (int ahead = 1; ahead <= grid.years.last - projection.origin; ++ahead) {
      const double way = std::min(1.0 * ahead / convergence, 1.0);
      const double own = 1 - way * way * (3 - 2 * way);
      const std::size_t cell = start + ahead;
      const double step = projection.log_smooth[cell] - before;
      before = projection.log_smooth[cell];
      projection.log_smooth[cell] = projection.log_smooth[cell - 1] + std::lerp(slope, step, own);
      const double fading =
          1 - std::pow(std::min(ahead / std::max(convergence - 1.0, 1.0), 1.0), 2);
      projection.cohort_effect[cell] *= fading;
      projection.period_effect[cell] *= fading;
    }
  }
}

}  // namespace marzipan::forecasting
