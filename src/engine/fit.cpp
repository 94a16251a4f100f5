#include "marzipan/fit.hpp"

#include <cmath>

#include "core/dataset.hpp"
#include "core/job.hpp"
#include "core/share.hpp"
#include "core/spelling.hpp"
#include "engine/group_totals.hpp"
#include "engine/open_group.hpp"
#include "engine/parts.hpp"
#include "lifetable/rates.hpp"
#include "options/declarations.hpp"
#include "smooth/parts.hpp"
#include "validate/surfaces.hpp"

namespace marzipan {
namespace {

options::Groups options_of(Settings& settings) {
  return {options::model(settings), options::computing(settings)};
}

Context with_threads(Context context, const Settings& settings) {
  if (context.threads == 0) context.threads = settings.threads;
  return context;
}

Dataset result_of(const Dataset& data, const char* kind, Settings settings) {
  Dataset result = result_from(data, kind, options::stored(options_of(settings)));
  result.seed = settings.seed;
  return result;
}

}  // namespace

// Among several ranks, only the first need have the data.
Dataset smooth(const Dataset& data, const Settings& settings, const Context& context) {
  Settings used = settings;
  return run_job(with_threads(context, used), [&](const Execution& execution) {
    auto surfaces =
        on_first_rank(*execution.team, [&] { return engine::surfaces_to_fit(data, used); });
    used.joint &= surfaces.size() > 1;
    std::vector<Fit> fits = validate::smooth_all(surfaces, used, execution);
    Dataset result = result_of(data, "fit", used);
    for (std::size_t k = 0; k < fits.size(); ++k) {
      respell(fits[k].warnings, context.spelling);
      result.parts.push_back(part_of(std::move(surfaces[k]), fits[k], used));
      if (k < data.parts.size())
        engine::keep_open_group(data.parts[k].surface, data.fits_open_age, result.parts.back());
    }
    engine::add_group_totals(result);
    if (!data.parts.empty()) engine::drop_if_empty(lifetable::kOpenRate, result);
    return result;
  });
}

Dataset cross_validate(const Dataset& data, const Settings& settings,
                       const ValidationOptions& options, const Context& context) {
  return run_job(with_threads(context, settings), [&](const Execution& execution) {
    const auto [surfaces, folds] = on_first_rank(*execution.team, [&] {
      // A file of folds may name the open group.
      Settings for_ages = settings;
      if (!options.folds.file.empty()) for_ages.safeguards = Safeguards::off;
      std::pair both(engine::surfaces_to_fit(data, for_ages), std::vector<Folds>());
      for (const Surface& surface : both.first)
        both.second.push_back(engine::make_folds(options.folds, surface, settings.seed));
      return both;
    });
    auto each = validate::validate_all(surfaces, folds, settings, options.tuning, execution);
    Dataset result = result_of(data, "cv", settings);
    if (!options.folds.file.empty()) result.files.push_back(options.folds.file);
    for (std::size_t k = 0; k < each.size(); ++k) {
      respell(each[k].warnings, context.spelling);
      result.parts.push_back(part_of(surfaces[k], each[k], folds[k],
                                     settings.joint ? Tuning::nested : options.tuning, settings));
    }
    return result;
  });
}

// Settings that name no safeguards and no search had none, and Nelder-Mead's.
Settings settings_of(const Dataset& result) {
  if (result.kind != "fit" && result.kind != "cv")
    throw InputError("this is a " + result.kind + ", and not a fit or a cross-validation");
  Settings settings{.safeguards = Safeguards::off, .search = Search::nelder_mead};
  settings.seed = result.seed.value_or(settings.seed);
  supervise({}, [&](const Execution&) { options::restore(options_of(settings), result.settings); });
  return settings;
}

std::vector<Surface> predict(const Dataset& fit) {
  std::vector<Surface> surfaces;
  for (const Part& part : fit.parts) {
    Surface& surface = surfaces.emplace_back(part.surface);
    if (!part.has("fitted_rate")) continue;
    surface.death_counts.clear();
    const std::vector<double>& fitted = part.column("fitted_rate").values;
    for (std::size_t cell = 0; cell < std::min(fitted.size(), surface.rate.size()); ++cell) {
      if (std::isnan(fitted[cell])) continue;
      surface.rate[cell] = fitted[cell];
      surface.deaths.at(cell) = fitted[cell] * surface.exposure.at(cell);
    }
  }
  return surfaces;
}

std::vector<std::vector<double>> draw(const Dataset& fit, std::size_t part, int count,
                                      std::uint64_t seed, const Context& context) {
  return run_job(context, [&](const Execution&) {
    if (part >= fit.parts.size()) throw InputError("the fit has no part " + std::to_string(part));
    std::vector<std::vector<double>> draws;
    engine::draw_errors(fit, fit.parts[part], count, seed, [&](const std::vector<double>& errors) {
      std::vector<double>& rates = draws.emplace_back(fit.parts[part].column("log_fitted").values);
      std::ranges::transform(rates, errors, rates.begin(), std::plus());
    });
    return draws;
  });
}

}  // namespace marzipan
