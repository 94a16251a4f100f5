#include <cmath>

#include "core/dataset.hpp"
#include "core/json.hpp"
#include "core/surface.hpp"
#include "marzipan/files.hpp"

namespace marzipan {
namespace {

bool any_known(const std::vector<double>& values) {
  return std::ranges::any_of(values, [](double value) { return !std::isnan(value); });
}

Json count_cells(const Surface& surface) {
  std::vector<std::string_view> measures;
  for (const Measure measure :
       {Measure::deaths, Measure::exposure, Measure::rate, Measure::value}) {
    if (any_known(values_of(surface, measure))) measures.push_back(to_string(measure));
  }
  // With one measure alone there are no rates, and a cell is missing if it lacks that one.
  const std::vector<double>& main = !surface.value.empty()      ? surface.value
                                    : any_known(surface.rate)   ? surface.rate
                                    : any_known(surface.deaths) ? surface.deaths
                                                                : surface.exposure;
  std::size_t missing = 0;
  std::size_t zero_deaths = 0;
  for (const Range years : year_spans(surface)) {
    for (const Range ages : age_spans(surface)) {
      const bool is_covered = ages.first >= last_age_in(surface, years.first);
      if (is_covered && ages.last < surface.grid.ages.last) continue;
      const std::size_t cell = surface.grid.cell(ages.first, years.first);
      if (std::isnan(main[cell]) || (&main == &surface.rate && surface.exposure[cell] == 0)) {
        ++missing;
      } else if (surface.deaths[cell] == 0 || surface.rate[cell] == 0) {
        ++zero_deaths;
      }
    }
  }
  Json counts{{"open_age", surface.last_age_is_open},
              {"grouped_ages", !surface.age_groups.empty()},
              {"grouped_years", !surface.year_groups.empty()},
              {"cells", age_spans(surface).size() * year_spans(surface).size()},
              {"missing_cells", missing},
              {"zero_death_cells", zero_deaths},
              {"measures", measures}};
  const auto withheld = std::ranges::count(surface.death_counts, false, &Count::is_exact);
  if (withheld > 0) counts["withheld_counts"] = withheld;
  return counts;
}

}  // namespace

Dataset census(const Dataset& data) {
  Dataset result = result_from(data, "census", "");
  result.layout = data.layout;
  for (const Part& part : data.parts) {
    check_arrays(part.surface);
    result.parts.push_back(
        {outline(part.surface, part.surface.grid), {}, text_of(count_cells(part.surface))});
  }
  return result;
}

}  // namespace marzipan
