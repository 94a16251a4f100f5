#include "forecast/forecast.hpp"

#include <algorithm>
#include <cmath>

#include "core/dataset.hpp"
#include "core/job.hpp"
#include "core/json.hpp"
#include "core/spelling.hpp"
#include "core/surface.hpp"
#include "engine/open_group.hpp"
#include "engine/parts.hpp"
#include "forecast/parts.hpp"
#include "lifetable/kannisto.hpp"
#include "lifetable/rates.hpp"
#include "options/declarations.hpp"

namespace marzipan {
namespace {

using namespace forecasting;

// With what a fit that is given says of itself.
forecasting::Options checked(forecasting::Options options, const Dataset& source) {
  if (options.horizon < 1)
    throw InputError("a forecast needs the number of years ahead; give [[horizon]], such as 20");
  forecasting::Options defaults;
  check_name(options.method);
  options::check(options::forecast(options), options::forecast(defaults), options.method);
  if (!options.long_term_rate && options.convergence != defaults.convergence)
    throw InputError("[[convergence]] is to a long-term rate; give [[long_term_rate]] too");
  if (source.kind == "fit" && options.method == "adaptive") {
    const Settings settings = settings_of(source);
    options.joint |= settings.joint;
    if (!options.ungroup_to) options.ungroup_to = settings.ungroup_to;
  }
  return options;
}

// A window of a fit has been told by the data outside it, and so is not used.
bool can_stand_on(const Dataset& source, const forecasting::Options& options) {
  if (source.kind != "fit" || options.method != "adaptive") return false;
  const Settings settings = settings_of(source);
  return settings.method == "adaptive" && settings.joint == options.joint &&
         settings.ungroup_to == options.ungroup_to &&
         std::ranges::none_of(source.parts,
                              [](const Part& part) { return part.fitted_to.has_value(); });
}

Fit fit_in(const Part& part, const Grid& grid) {
  const auto values = [&](const char* name) {
    return cut(part.column(name).values, part.surface.grid, grid);
  };
  Fit fit;
  fit.log_fitted = values("log_fitted");
  fit.log_smooth = values("log_smooth");
  fit.cohort_effect = values("cohort_effect");
  fit.period_effect = values("period_effect");
  fit.log_interval = {values("log_lower"), values("log_upper")};
  const Json attributes = object_from(part.attributes);
  attributes.at("parameters").get_to(fit.parameters);
  attributes.at("warnings").get_to(fit.warnings);
  fit.variances = attributes.value("variances", std::vector<double>());
  fit.status = attributes.at("status") == "optimal" ? Status::optimal : Status::iteration_limit;
  fit.gap = number_from(attributes.at("gap"));
  return fit;
}

// The open group keeps its last ratio to the curve that goes on from the age before it.
void carry_open_group(const Part& source, const Grid& past, Part& forecast) {
  const Grid& grid = forecast.surface.grid;
  Part before{window(forecast.surface, past.ages, past.years),
              {{"fitted_rate", cut(forecast.column("fitted_rate").values, grid, past)}}};
  if (source.has(lifetable::kOpenRate)) {
    before.columns.push_back({lifetable::kOpenRate, cut(source.column(lifetable::kOpenRate).values,
                                                        source.surface.grid, past)});
  } else {
    engine::keep_open_group(source.surface, false, before);
  }
  std::vector<double> open(grid.size(), kMissing);
  for (std::size_t from = 0; const std::size_t cell : cells_in(past, grid))
    open[cell] = before.columns.back().values[from++];
  const std::vector<double>& rates = forecast.column("fitted_rate").values;
  for (int age = grid.ages.first; age <= grid.ages.last; ++age) {
    const auto by_curve = [&](std::size_t cell) {
      return lifetable::Kannisto::through(age, rates[cell]).group_rate(age + 1);
    };
    const std::size_t origin = grid.cell(age, past.years.last);
    for (std::size_t cell = origin + 1; open[origin] > 0 && cell <= grid.cell(age, grid.years.last);
         ++cell)
      open[cell] = open[origin] * by_curve(cell) / by_curve(origin);
  }
  forecast.columns.push_back({lifetable::kOpenRate, open});
}

}  // namespace

Dataset forecast(const Dataset& source, const forecasting::Options& options,
                 const Context& context) {
  return run_job(context, [&](const Execution& execution) {
    if (source.kind == "forecast")
      throw InputError(
          "this is a forecast already; give the data or the fit that it was made from");
    forecasting::Options used = checked(options, source);
    Settings settings = fit_settings(used);
    const std::vector<Surface> surfaces = engine::surfaces_to_fit(source, settings);
    std::vector<Fit> fits;
    for (std::size_t k = 0; k < surfaces.size() && can_stand_on(source, used); ++k)
      fits.push_back(fit_in(source.parts[k], surfaces[k].grid));
    std::vector<Projection> projections = project(surfaces, fits, used, execution);

    settings.joint &= surfaces.size() > 1;
    const auto is_whole = [](const Projection& each) { return each.left_out.empty(); };
    if (!fits.empty() && std::ranges::all_of(projections, is_whole)) settings = settings_of(source);
    Json stored = object_from(options::stored(options::forecast(used)));
    if (used.method == "adaptive")
      stored["fit"] =
          object_from(options::stored({options::model(settings), options::computing(settings)}));
    Dataset result = result_from(source, "forecast", text_of(stored));
    for (std::size_t k = 0; k < surfaces.size(); ++k) {
      respell(projections[k].warnings, context.spelling);
      result.parts.push_back(part_of(surfaces[k], projections[k], used));
      carry_open_group(source.parts[k], surfaces[k].grid, result.parts.back());
    }
    engine::drop_if_empty(lifetable::kOpenRate, result);
    return result;
  });
}

}  // namespace marzipan
