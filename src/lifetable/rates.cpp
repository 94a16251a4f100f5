#include "lifetable/rates.hpp"

#include <algorithm>
#include <cmath>

#include "core/surface.hpp"
#include "lifetable/kannisto.hpp"
#include "marzipan/error.hpp"

namespace marzipan::lifetable {
namespace {

std::vector<double> modelled_rates(const Part& part, Which which) {
  if (which == Which::fitted) return part.column("fitted_rate").values;
  std::vector<double> rates = part.column("log_smooth").values;
  for (double& rate : rates) rate = std::exp(rate);
  return rates;
}

// It takes the place of any later ages, which a curve has only guessed at.
void add_open_group(const Part& part, Which which, Rates& rates) {
  const std::vector<double>& open = part.column(kOpenRate).values;
  const auto known = std::ranges::find_if(open, [](double rate) { return rate > 0; });
  if (known == open.end()) return;
  Surface& surface = rates.surface;
  Grid& grid = surface.grid;
  grid.ages.last = grid.age(known - open.begin()) + 1;
  surface.last_age_is_open = true;
  for (auto* values : {&surface.deaths, &surface.exposure, &surface.rate})
    values->resize(grid.size());
  rates.origin.resize(grid.size(), Origin::observed);
  for (int year = grid.years.first; year <= grid.years.last; ++year) {
    const std::size_t edge = grid.cell(grid.ages.last - 1, year);
    const std::size_t cell = grid.cell(grid.ages.last, year);
    const double shock = which == Which::smooth ? part.column("period_effect").values[edge] : 0;
    surface.rate[cell] = open[edge] * std::exp(-shock);
    surface.deaths[cell] = surface.exposure[cell] = kMissing;
    rates.origin[cell] = Origin::fitted;
  }
}

}  // namespace

Rates rates_of(const Part& part, Which which) {
  check_arrays(part.surface);
  if (which == Which::smooth && !part.has("log_smooth")) {
    throw InputError(
        "[[smooth_part]] is for a smoothed surface, and this is not one; leave it out");
  }
  Rates rates{part.surface};
  Surface& surface = rates.surface;
  if (which != Which::observed && part.has("fitted_rate")) surface.open_ages.clear();
  for (std::size_t cell = 0; cell < surface.rate.size(); ++cell) {
    if (std::isnan(surface.rate[cell]) && surface.exposure[cell] > 0)
      surface.rate[cell] = surface.deaths[cell] / surface.exposure[cell];
  }
  if (part.has(kOtherSexDeaths)) rates.other_sex_deaths = part.column(kOtherSexDeaths).values;
  if (which != Which::observed && part.has("fitted_rate") && surface.value.empty()) {
    const std::vector<double> modelled = modelled_rates(part, which);
    const Column* ahead = part.has("forecast") ? &part.column("forecast") : nullptr;
    for (std::size_t cell = 0; cell < modelled.size(); ++cell) {
      const bool has_fit = !std::isnan(modelled[cell]);
      const bool is_ahead = ahead != nullptr && ahead->values[cell] > 0;
      rates.origin.push_back(is_ahead  ? Origin::projected
                             : has_fit ? Origin::fitted
                                       : Origin::crude);
      if (has_fit) surface.rate[cell] = modelled[cell];
    }
  }
  if (part.has(kOpenRate)) add_open_group(part, which, rates);
  return rates;
}

// A curve from the edge gives the group's expected deaths, and its actual ones correct that: those
// of the year itself, and of as many years on either side as it takes to have enough.
std::vector<double> open_group_rates(const Surface& data, std::span<const double> edge) {
  constexpr double kEnoughDeaths = 400;
  const int age = data.grid.ages.last;
  const int years = data.grid.years.size();
  const std::size_t row = data.grid.cell(age, data.grid.years.first);
  const auto by_curve = [&](int year, int from) {
    if (!(edge[year] > 0)) return kMissing;
    const double rate = Kannisto::through(age - 1, edge[year]).group_rate(from);
    return from < age ? rate : std::max(rate, edge[year]);
  };
  const auto start = [&](int year) { return last_age_in(data, data.grid.years.first + year); };
  std::vector<double> usual(years);  // for each year's own group
  for (int year = 0; year < years; ++year) usual[year] = by_curve(year, start(year));
  std::vector<double> rates;
  for (int year = 0; year < years; ++year) {
    double actual = kCurveDeaths;
    double expected = kCurveDeaths;
    const auto count = [&](int other) {
      if (other < 0 || other >= years) return;
      const double exposure = data.exposure[row + other];
      const double given = data.deaths[row + other];
      const double deaths = std::isnan(given) ? data.rate[row + other] * exposure : given;
      if (!(exposure * usual[other] > 0 && deaths >= 0)) return;
      actual += deaths;
      expected += exposure * usual[other];
    };
    count(year);
    for (int reach = 1; reach < years && actual < kEnoughDeaths; ++reach) {
      count(year - reach);
      count(year + reach);
    }
    const double own = data.rate[row + year];
    const bool stands_alone = std::isnan(data.exposure[row + year]) || std::isnan(usual[year]);
    rates.push_back(stands_alone && own > 0 && start(year) == age
                        ? own
                        : by_curve(year, age) * actual / expected);
  }
  return rates;
}

}  // namespace marzipan::lifetable
