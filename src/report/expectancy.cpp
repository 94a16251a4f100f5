// Life expectancy by year, for the pages of fits and forecasts.

#include <algorithm>
#include <cmath>

#include "lifetable/life_tables.hpp"
#include "marzipan/error.hpp"
#include "report/page.hpp"

namespace marzipan::report {

std::vector<double> rounded(std::vector<double> values, double parts_of_one) {
  for (double& value : values) value = std::round(value * parts_of_one) / parts_of_one;
  return values;
}

std::vector<double> expectancies(const lifetable::Rates& rates, bool is_whole) {
  const Range years = rates.surface.grid.years;
  std::vector<double> values(years.size(), kMissing);
  try {
    for (const auto& [year, rows] : lifetable::tables_of(rates, {}).by_year)
      values[year - years.first] = is_whole ? rows.front().ex : rows.front().temporary_ex;
  } catch (const InputError&) {
    // No year has the rates for a table, and the chart shows none.
  }
  return rounded(values, 1e4);
}

Json expectancy_of(const Part& part) {
  const Grid& grid = part.surface.grid;
  const lifetable::Rates fitted = rates_of(part, lifetable::Which::fitted);
  const std::vector<double> whole = expectancies(fitted, true);
  const bool is_whole = std::ranges::any_of(whole, [](double years) { return years > 0; });
  Json json{{"from", grid.ages.first},
            {"to", is_whole ? Json() : Json(grid.ages.last + 1)},
            {"observed", expectancies(rates_of(part, lifetable::Which::observed), is_whole)},
            {"fitted", is_whole ? whole : expectancies(fitted, false)}};
  for (int year = grid.years.first; year <= grid.years.last; ++year) json["years"].push_back(year);
  return json;
}

}  // namespace marzipan::report
