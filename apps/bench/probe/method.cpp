// A whole method, tuning and all, timed in process on one thread.

#include <memory>

#include "case.hpp"
#include "probe.hpp"

namespace marzipan::bench {
namespace {

cli::Exit run(CaseOptions options) {
  constexpr double kBudget = 1;
  const Surface surface = surfaces_of(options.input).at(0);
  options.settings.threads = 1;
  Fit fit;
  const double seconds = best_seconds(kBudget, [&] { fit = smooth(surface, options.settings); });
  return answer({{"seconds", seconds}, {"log_fitted", fit.log_fitted}});
}

}  // namespace

cli::Command method_command() {
  const auto options = std::make_shared<CaseOptions>();
  return {"method", "Time a whole fit, and give it age by age", case_flags(*options), "",
          [options] { return run(*options); }};
}

}  // namespace marzipan::bench
