#include "engine/open_group.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/surface.hpp"
#include "lifetable/rates.hpp"
#include "marzipan/smooth.hpp"

namespace marzipan::engine {
namespace {

// A column that is not named here has no value for the group.
std::map<std::string, double> row_of(const Surface& data, std::size_t cell, double rate) {
  const double observed = data.exposure[cell] > 0 && std::isnan(data.rate[cell])
                              ? data.deaths[cell] / data.exposure[cell]
                              : data.rate[cell];
  const CellKind kind = observed > 0    ? CellKind::observed
                        : observed == 0 ? CellKind::zero_deaths
                                        : CellKind::missing;
  const double log_observed = observed > 0 ? std::log(observed) : kMissing;
  return {{"log_observed", log_observed},
          {"log_fitted", std::log(rate)},
          {"log_smooth", std::log(rate)},
          {"cohort_effect", 0},
          {"period_effect", 0},
          {"residual", log_observed - std::log(rate)},
          {"fitted_rate", rate},
          {"cell", static_cast<int>(kind)},
          {"basis", static_cast<int>(observed > 0 ? Basis::data : Basis::extrapolated)},
          {"crude_rate", observed},
          {"deaths", data.deaths[cell]},
          {"exposure", data.exposure[cell]}};
}

}  // namespace

void keep_open_group(const Surface& data, bool as_row, Part& fit) {
  // A curve that goes on past the data is believed, unless much of life is left there.
  constexpr int kLittleLeft = 95;
  const Grid grid = fit.surface.grid;
  const int age = data.grid.ages.last;
  fit.columns.push_back({lifetable::kOpenRate, std::vector(grid.size(), kMissing)});
  const bool goes_on = grid.ages.last >= age;
  if (!data.last_age_is_open || fit.surface.last_age_is_open || !data.value.empty() ||
      !grid.ages.contains(age - 1) || (goes_on && age >= kLittleLeft))
    return;

  const std::size_t edge = grid.cell(age - 1, grid.years.first);
  const std::vector<double> rates = lifetable::open_group_rates(
      data, std::span(fit.column("fitted_rate").values).subspan(edge, grid.years.size()));
  if (goes_on || !as_row) {
    std::ranges::copy(rates, &fit.columns.back().values[edge]);
    return;
  }
  // The fit has every age before the last, in every year.
  fit.surface.grid.ages.last = age;
  fit.surface.last_age_is_open = true;
  if (!fit.surface.age_groups.empty()) fit.surface.age_groups.push_back({age, age});
  for (int year = grid.years.first; year <= grid.years.last; ++year) {
    const bool is_own =
        last_age_in(data, year) == age && data.year_groups.size() == fit.surface.year_groups.size();
    for (const auto array : {&Surface::deaths, &Surface::exposure, &Surface::rate})
      (fit.surface.*array).push_back(is_own ? (data.*array)[data.grid.cell(age, year)] : kMissing);
  }
  for (std::size_t year = 0; year < rates.size(); ++year) {
    const auto row = row_of(fit.surface, grid.size() + year, rates[year]);
    for (Column& column : fit.columns)
      column.values.push_back(row.contains(column.name) ? row.at(column.name) : kMissing);
  }
}

}  // namespace marzipan::engine
