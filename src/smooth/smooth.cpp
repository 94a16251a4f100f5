#include "marzipan/smooth.hpp"

#include <fmt/format.h>

#include <utility>

#include "core/job.hpp"
#include "core/spelling.hpp"
#include "smooth/adaptive/joint.hpp"
#include "smooth/checks.hpp"
#include "smooth/groups/ungroup.hpp"
#include "smooth/method.hpp"
#include "smooth/safeguards/guarded.hpp"

namespace marzipan {
namespace {

// A cell with no deaths bounds the rate from above only, so a stretch of them can sink without
// limit.
void warn_of_sunken_cells(const Observations& cells, Fit& fit) {
  constexpr double kDepth = 10;  // below the log of half a death
  std::size_t sunken = 0;
  for (std::size_t cell = 0; cell < cells.kind.size(); ++cell) {
    if (cells.kind[cell] == CellKind::zero_deaths &&
        fit.log_fitted[cell] < cells.value[cell] - kDepth)
      ++sunken;
  }
  if (sunken == 0) return;
  fit.warnings.push_back(
      fmt::format("the fitted rate is next to zero in {} of the cells with no deaths; the data say "
                  "only that it is low there",
                  sunken));
}

// Adds what the data and the choice say, and the fit's checks of itself.
void conclude(const Observations& cells, const Settings& settings, Choice choice,
              std::vector<std::string> warnings, Fit& fit) {
  fit.kind = cells.marked_kinds();
  fit.log_observed = cells.log_observed();
  fit.parameters = std::move(choice.parameters);
  if (!fit.score) fit.score = choice.score;
  fit.search = choice.search;
  warnings.insert(warnings.end(), choice.warnings.begin(), choice.warnings.end());
  fit.warnings.insert(fit.warnings.begin(), warnings.begin(), warnings.end());
  fit.safeguarded.insert(fit.safeguarded.end(), choice.safeguarded.begin(),
                         choice.safeguarded.end());
  warn_of_sunken_cells(cells, fit);
  check_fit(cells.completed(fit.log_fitted), settings, fit);
}

}  // namespace

Fit smooth(const Surface& surface, const Settings& settings, const Progress& progress) {
  Fit fit = run_job({settings.threads, progress}, [&](const Execution& execution) {
    check_method(settings);
    return smooth_in(groups::ungrouped(surface, settings), settings, execution);
  });
  respell(fit.warnings, Spelling::flags);
  return fit;
}

Fit smooth_in(const Surface& surface, const Settings& settings, const Execution& execution) {
  const Method& method = find_method(settings.method);
  std::vector<std::string> warnings;
  const Observations cells = observe(surface, settings, warnings);

  const double tuning_share =
      method.needs_tuning(settings) ? (settings.search == Search::gradient ? 0.8 : 0.97) : 0;
  Choice choice = method.choose(cells, settings, execution.part(0, tuning_share));
  execution.tell("fitting", tuning_share);
  Fit fit = method.fit(cells, settings, choice, execution);
  execution.tell("fitting", 1);
  groups::widen_intervals(surface, fit);
  conclude(cells, settings, std::move(choice), std::move(warnings), fit);
  return fit;
}

std::vector<Fit> smooth_jointly(const std::vector<Surface>& surfaces, const Settings& settings,
                                const Execution& execution) {
  std::vector<adaptive::Member> members;
  std::vector<std::vector<std::string>> warnings(surfaces.size());
  for (std::size_t k = 0; k < surfaces.size(); ++k) {
    members.push_back(
        {surfaces[k].population, surfaces[k].sex, observe(surfaces[k], settings, warnings[k])});
  }
  std::vector<Fit> fits;
  for (auto& [choice, fit] : adaptive::fit_jointly(members, settings, execution)) {
    const Observations& cells = members[fits.size()].cells;
    if (settings.safeguards == Safeguards::on)
      safeguards::guard(cells, {cells, safeguards::Reach::none}, fit);
    groups::widen_intervals(surfaces[fits.size()], fit);
    conclude(cells, settings, std::move(choice), std::move(warnings[fits.size()]), fit);
    fits.push_back(std::move(fit));
  }
  return fits;
}

}  // namespace marzipan
