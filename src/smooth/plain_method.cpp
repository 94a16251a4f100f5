#include "smooth/plain_method.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "core/share.hpp"
#include "marzipan/error.hpp"
#include "solve/solver.hpp"

namespace marzipan {

Predictions PlainMethod::predict(const Observations& cells, const Folds& folds,
                                 std::span<const int> labels, const Settings& settings,
                                 const Choice& choice, const Execution& execution) const {
  const auto parts = share_out(
      std::vector(labels.size(), 1.0), execution, [&](std::size_t index, const Execution& share) {
        const Fit rest =
            predictive_fit(cells.without(folds, labels[index]), settings, choice, share);
        Predictions part{{}, rest.solver, rest.status, rest.gap};
        for (std::size_t cell = 0; cell < folds.size(); ++cell) {
          if (folds[cell] == labels[index]) part.log_predicted.push_back(rest.log_fitted[cell]);
        }
        share.tell("predicting the folds", 1);
        return part;
      });
  return join_folds(parts, folds, labels);
}

Predictions join_folds(std::span<const Predictions> parts, const Folds& folds,
                       std::span<const int> labels) {
  Predictions all{std::vector(folds.size(), kMissing), parts.front().solver};
  for (std::size_t index = 0; index < parts.size(); ++index) {
    auto next = parts[index].log_predicted.begin();
    for (std::size_t cell = 0; cell < folds.size(); ++cell) {
      if (folds[cell] == labels[index]) all.log_predicted[cell] = *next++;
    }
    all.status = std::max(all.status, parts[index].status);
    all.gap = std::max(all.gap, parts[index].gap);
  }
  return all;
}

Choice PlainMethod::given_choice(const Settings& settings,
                                 std::initializer_list<std::string_view> names) {
  solve::check_name(settings.solver);
  Choice choice;
  std::vector<std::string_view> unused;
  for (const auto& [name, value] : settings.fixed) {
    if (!(value >= 0 && value <= kLargestParameter)) {
      throw InputError(fmt::format("{} is {}; it must be a number from 0 to {}", name, value,
                                   kLargestParameter));
    }
    if (std::ranges::count(names, name) > 0) {
      choice.parameters.emplace(name, value);
    } else if (value != 0) {
      unused.push_back(name);
    }
  }
  if (asks_for_ridges(settings)) unused.emplace_back("the lists of ridges");
  if (settings.weights != Weights::none) unused.emplace_back("the weights (it has its own)");
  if (settings.solver != "auto" || settings.gap || settings.max_iterations)
    unused.emplace_back("the solver's settings");
  if (!unused.empty())
    choice.warnings.push_back(
        fmt::format("{} has no use for {}", settings.method, fmt::join(unused, ", ")));
  return choice;
}

Observations PlainMethod::with_counts(Observations cells, const Settings& settings,
                                      std::vector<std::string>& warnings) {
  std::size_t bare = 0;
  for (std::size_t cell = 0; cell < cells.kind.size(); ++cell) {
    if (cells.kind[cell] == CellKind::missing ||
        std::isfinite(cells.deaths[cell] + cells.exposure[cell]))
      continue;
    cells.kind[cell] = CellKind::missing;
    ++bare;
  }
  if (!cells.has_deaths()) {
    throw InputError(
        fmt::format("{} models the number of deaths, so it needs exposures as well as rates or "
                    "deaths; add them, or use [[method]] marcip1",
                    settings.method));
  }
  if (bare > 0)
    warnings.push_back(
        fmt::format("{} needs exposures, so it leaves out the {} cells that have only a rate",
                    settings.method, bare));
  return cells;
}

Fit PlainMethod::without_ridges(std::vector<double> log_smooth) {
  Fit fit;
  fit.cohort_effect = fit.period_effect = std::vector(log_smooth.size(), 0.0);
  fit.log_fitted = log_smooth;
  fit.log_smooth = std::move(log_smooth);
  fit.solver = "direct";
  return fit;
}

}  // namespace marzipan
