#include "forecast/forecast.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <utility>

#include "core/share.hpp"
#include "core/surface.hpp"
#include "forecast/shocks.hpp"
#include "marzipan/error.hpp"
#include "smooth/method.hpp"

namespace marzipan::forecasting {
namespace {

constexpr int kFewestYears = 5;

// One that takes each population and sex alone. `adaptive` has none.
struct Entry {
  std::string_view name;
  Projection (*alone)(const Observations&, int, const std::string&);
};

constexpr std::array kMethods{Entry{"adaptive", nullptr}, Entry{"lee-carter", lee_carter},
                              Entry{"apc", age_period_cohort}, Entry{"cbd", cairns_blake_dowd}};

std::vector<int> years_with_deaths(const Surface& surface) {
  std::set<int> years;
  for (std::size_t cell = 0; cell < surface.grid.size(); ++cell) {
    if (surface.deaths[cell] > 0 || surface.rate[cell] > 0) years.insert(surface.grid.year(cell));
  }
  for (const Count& count : surface.death_counts) {
    for (int year = count.cells.years.first; year <= count.cells.years.last; ++year)
      years.insert(year);
  }
  return {years.begin(), years.end()};
}

void check_data(const Surface& surface, const Options& options) {
  if (!surface.value.empty())
    throw InputError(label(surface) + " holds plain values, and a forecast is of death rates");
  if (const std::size_t years = years_with_deaths(without_years(surface, options.leave_out)).size();
      years < kFewestYears) {
    throw InputError(
        fmt::format("{} has deaths in {}, and a forecast needs {} or more; give more years",
                    label(surface), counted(years, "year"), kFewestYears));
  }
  if (surface.grid.years.last + options.horizon > kLastYear)
    throw InputError(
        fmt::format("[[horizon]] reaches past the year {}; give a shorter one", kLastYear));
}

void check_years(const std::vector<Surface>& surfaces, const Options& options) {
  for (const int year : options.leave_out) {
    if (std::ranges::any_of(surfaces,
                            [&](const Surface& each) { return each.grid.years.contains(year); }))
      continue;
    throw InputError(
        fmt::format("[[leave_out]] has {}, and the data are of {}; give years among those", year,
                    to_string(surfaces.front().grid.years)));
  }
}

std::vector<Fit> fit_all(const std::vector<Surface>& surfaces, const Options& options,
                         const Execution& execution) {
  const Settings settings = fit_settings(options);
  if (settings.joint && surfaces.size() > 1) return smooth_jointly(surfaces, settings, execution);
  return share_out(std::vector(surfaces.size(), 1.0), execution,
                   [&](std::size_t k, const Execution& share) {
                     return smooth_in(surfaces[k], settings, share);
                   });
}

Projection project_alone(const Entry& method, const Surface& surface, const Options& options) {
  std::vector<std::string> warnings;
  Observations cells = observe(surface, Weights::none, warnings);
  try {
    Projection projection = method.alone(cells, options.horizon, label(surface));
    projection.warnings.insert(projection.warnings.begin(), warnings.begin(), warnings.end());
    return projection;
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {} {}", label(surface), method.name, error.what()));
  }
}

// What a user cannot rely on.
void check_future(const Surface& surface, Projection& projection) {
  constexpr std::size_t kEnoughYears = 15;
  const std::size_t years = years_with_deaths(surface).size();
  const Grid ahead = projection.ahead();
  if (years < kEnoughYears && std::cmp_greater(ahead.years.size(), years)) {
    projection.warnings.push_back(
        fmt::format("{} of data say little of the trend over the next {}; give more years, or a "
                    "[[long_term_rate]]",
                    counted(years, "year"), ahead.years.size()));
  }
  for (const std::size_t cell : cells_in(ahead, projection.grid)) {
    const double rate = std::exp(projection.log_rate(cell));
    if (rate > 1e-8 && rate < 2) continue;
    projection.warnings.push_back(fmt::format(
        "the forecast comes to rates that people do not have, such as {:.3g} at age {} in {}; "
        "choose other [[ages]], a shorter [[horizon]], or another [[method]]",
        rate, projection.grid.age(cell), projection.grid.year(cell)));
    break;
  }
}

void conclude(const Surface& given, const Options& options, Projection& projection) {
  if (options.long_term_rate)
    impose_long_term(*options.long_term_rate, options.convergence, projection);
  const std::vector<double> variances = variances_of(projection.sources, projection.ahead());
  for (std::size_t k = 0; const std::size_t cell : cells_in(projection.ahead(), projection.grid))
    projection.log_sd[cell] = std::sqrt(variances[k++]);
  put_back(given, projection);
  check_future(without_years(given, projection.left_out), projection);
  if (projection.shocks.empty()) return;
  projection.warnings.push_back(
      fmt::format("mortality leapt in {}, which is taken as a shock that will pass and is left out "
                  "of the trend; "
                  "if it is here to stay, give [[keep_shocks]]",
                  fmt::join(projection.shocks, ", ")));
}

}  // namespace

Projection::Projection(const Grid& past, int horizon)
    : grid{past.ages, {past.years.first, past.years.last + horizon}},
      origin(past.years.last),
      log_smooth(grid.size(), 0),
      cohort_effect(log_smooth),
      period_effect(log_smooth),
      log_sd(log_smooth) {}

std::vector<std::string_view> method_names() {
  std::vector<std::string_view> names(kMethods.size());
  std::ranges::transform(kMethods, names.begin(), &Entry::name);
  return names;
}

void check_name(std::string_view name) {
  if (std::ranges::count(kMethods, name, &Entry::name) > 0) return;
  throw InputError(fmt::format("there is no forecasting method '{}'; choose from {}", name,
                               fmt::join(method_names(), ", ")));
}

// Any other method needs what `l1` does: single ages and years.
Settings fit_settings(const Options& options) {
  return {.method = options.method == "adaptive" ? "adaptive" : "l1",
          .ungroup_to = options.ungroup_to,
          .joint = options.joint};
}

Surface without_years(Surface surface, const std::vector<int>& years) {
  for (const int year : years) {
    for (const std::size_t cell : cells_in({surface.grid.ages, {year, year}}, surface.grid))
      surface.deaths[cell] = surface.rate[cell] = kMissing;
    std::erase_if(surface.death_counts,
                  [&](const Count& count) { return count.cells.years.contains(year); });
  }
  return surface;
}

std::vector<Projection> project(const std::vector<Surface>& surfaces, std::vector<Fit> fits,
                                const Options& options, const Execution& execution) {
  check_name(options.method);
  check_years(surfaces, options);
  const Entry& method = *std::ranges::find(kMethods, options.method, &Entry::name);
  std::vector<Surface> kept;
  for (const Surface& surface : surfaces) {
    check_data(surface, options);
    kept.push_back(without_years(surface, options.leave_out));
  }
  std::vector<std::vector<int>> shocks(surfaces.size());
  if (method.alone == nullptr && options.finds_shocks) shocks = late_shocks(kept);
  for (std::size_t k = 0; k < kept.size(); ++k) {
    kept[k] = without_years(std::move(kept[k]), shocks[k]);
    if (!shocks[k].empty() || !options.leave_out.empty()) fits.clear();
  }

  std::vector<Projection> projections;
  if (method.alone == nullptr) {
    if (fits.empty())
      fits = fit_all(kept, options, {execution.threads, &Team::alone(), execution.progress});
    projections = carry_on(kept, fits, options);
  } else {
    for (const Surface& surface : kept)
      projections.push_back(project_alone(method, surface, options));
  }
  for (std::size_t k = 0; k < kept.size(); ++k) {
    std::set<int> left_out(shocks[k].begin(), shocks[k].end());
    std::ranges::copy_if(options.leave_out, std::inserter(left_out, left_out.end()),
                         [&](int year) { return kept[k].grid.years.contains(year); });
    projections[k].left_out.assign(left_out.begin(), left_out.end());
    projections[k].shocks = shocks[k];
    conclude(surfaces[k], options, projections[k]);
  }
  return projections;
}

}  // namespace marzipan::forecasting
