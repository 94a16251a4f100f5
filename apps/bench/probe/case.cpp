#include "case.hpp"

#include <fmt/format.h>

#include <limits>

#include "options/values.hpp"
#include "probe.hpp"

namespace marzipan::bench {
namespace {

Surface only_surface(const cli::Request& options) {
  const std::vector<Surface> surfaces = surfaces_of(options);
  if (surfaces.size() != 1) throw InputError("choose one surface, with --population and --sex");
  return surfaces.front();
}

}  // namespace

options::Groups case_flags(CaseOptions& options) {
  const options::Option folds{
      "folds", "N", "Hold out random folds (default: none)", [&](std::string_view text) {
        options.folds = options::whole_number(2, std::numeric_limits<int>::max())(text);
      }};
  return {options.input.data(), options::model(options.settings), {"Folds", {folds}}};
}

Case::Case(const CaseOptions& options)
    : Case(only_surface(options.input), options.settings, options.folds) {}

Case::Case(const Surface& surface, const Settings& settings, int folds)
    : cells_(observe(surface, settings.weights, warnings_)),
      model_(surface.grid,
             given_ridges(surface.grid, RidgeKind::cohort, settings.cohorts, warnings_),
             given_ridges(surface.grid, RidgeKind::period, settings.periods, warnings_)),
      weights_(settings.weights),
      fold_count_(folds) {
  if (folds > 0) folds_ = random_folds(surface.grid, folds, Settings().seed);
  for (const median::Penalty penalty : median::kPenalties) {
    if (!model_.uses(penalty)) continue;
    const std::string_view name = median::kPenaltyNames[penalty];
    const auto given = settings.fixed.find(name);
    if (given == settings.fixed.end()) {
      throw InputError(fmt::format("the probe tunes nothing; give {}", name));
    }
    penalties_[penalty] = given->second;
  }
}

solve::Problem Case::problem(std::size_t index) const {
  const Observations kept =
      fold_count_ == 0 ? cells_ : cells_.without(folds_, 1 + static_cast<int>(index % fold_count_));
  solve::Problem problem;
  model_.pose(median::train_on(kept, weights_), penalties_, problem);
  return problem;
}

}  // namespace marzipan::bench
