#include "marzipan/smooth.hpp"

#include <utility>

#include "core/progress.hpp"
#include "smooth/method.hpp"

namespace marzipan {

Fit smooth(const Surface& surface, const Settings& settings, const Progress& progress) {
  const Method& method = find_method(settings.method);
  std::vector<std::string> warnings;
  const Observations cells = observe(surface, settings.weights, warnings);

  const double tuning_share = method.needs_tuning(settings) ? 0.97 : 0;
  Choice choice = method.choose(cells, settings, part(progress, 0, tuning_share));
  tell(progress, "fitting", tuning_share);
  Fit fit = method.fit(cells, settings, choice);
  tell(progress, "fitting", 1);

  fit.kind = cells.kind;
  fit.log_observed = cells.log_observed();
  fit.parameters = std::move(choice.parameters);
  fit.cohorts = std::move(choice.cohorts);
  fit.periods = std::move(choice.periods);
  fit.score = choice.score;
  warnings.insert(warnings.end(), choice.warnings.begin(), choice.warnings.end());
  fit.warnings.insert(fit.warnings.begin(), warnings.begin(), warnings.end());
  return fit;
}

}  // namespace marzipan
