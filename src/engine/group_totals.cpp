#include "engine/group_totals.hpp"

#include <algorithm>
#include <cmath>

#include "core/json.hpp"
#include "core/poisson.hpp"
#include "core/surface.hpp"
#include "marzipan/smooth.hpp"

namespace marzipan::engine {
namespace {

bool has_counts(const Part& part) {
  return std::ranges::any_of(part.column("cell").values, [](double kind) {
    return kind > static_cast<int>(CellKind::missing);
  });
}

// How far the fitted deaths of the groups are from the actual ones.
struct Gaps {
  int groups = 0;
  double deaths = 0;
  double absolute = 0;
  double squares = 0;  // in standard errors
  double largest = 0;

  void add(double actual, double fitted) {
    const double errors = std::abs(actual - fitted) / std::sqrt(fitted);
    ++groups;
    deaths += actual;
    absolute += std::abs(actual - fitted);
    squares += errors * errors;
    largest = std::max(largest, errors);
  }
};

void add_totals(Part& part) {
  const Surface& surface = part.surface;
  std::vector<double> deaths = part.column("fitted_rate").values;
  std::ranges::transform(deaths, surface.exposure, deaths.begin(), std::multiplies());
  std::vector<double> actual(deaths.size(), kMissing);
  std::vector<double> fitted = actual;
  std::vector<double> shared = surface.deaths;
  Gaps gaps;
  int withheld = 0;
  double withheld_deaths = 0;
  for (const Count& count : surface.death_counts) {
    const std::vector<std::size_t> cells = cells_in(count.cells, surface.grid);
    double sum = 0;
    for (const std::size_t cell : cells) sum += deaths[cell];
    if (!(sum > 0)) continue;
    const double known = poisson_within(count.least, count.most, sum).mean;
    for (const std::size_t cell : cells) {
      shared[cell] = deaths[cell] * known / sum;
      actual[cell] = count.is_exact() ? count.least : kMissing;
      fitted[cell] = sum;
    }
    if (count.is_exact()) gaps.add(count.least, sum);
    withheld += count.is_exact() ? 0 : 1;
    withheld_deaths += count.is_exact() ? 0 : known;
  }
  part.columns.insert(part.columns.end(), {{"exposure", surface.exposure},
                                           {"ungrouped_deaths", shared},
                                           {"group_deaths", actual},
                                           {"group_fitted_deaths", fitted}});
  Json attributes = object_from(part.attributes);
  attributes["groups"] = {{"count", gaps.groups},
                          {"mean_gap", gaps.absolute / gaps.deaths},
                          {"rms_standard_errors", std::sqrt(gaps.squares / gaps.groups)},
                          {"largest_standard_errors", gaps.largest}};
  attributes["withheld"] = {{"count", withheld}, {"deaths", withheld_deaths}};
  part.attributes = text_of(attributes);
}

}  // namespace

void add_group_totals(Dataset& fit) {
  if (std::ranges::none_of(fit.parts, has_counts)) return;
  for (Part& part : fit.parts) add_totals(part);
}

}  // namespace marzipan::engine
