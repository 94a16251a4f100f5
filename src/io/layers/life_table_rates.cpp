#include "io/layers/life_table_rates.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/surface.hpp"
#include "lifetable/life_table.hpp"
#include "marzipan/error.hpp"

namespace marzipan::io {
namespace {

std::vector<double> probabilities(const Layer& layer, const std::vector<Range>& ages, int year) {
  const auto value = [&](std::size_t k) {
    return k < ages.size() ? layer.values[layer.grid.cell(ages[k].first, year)] : kMissing;
  };
  const bool is_given = layer.held == Measure::qx;
  std::vector<double> qx;
  for (std::size_t k = 0; k < ages.size(); ++k) {
    qx.push_back(is_given ? value(k) : 1 - value(k + 1) / value(k));
    if (!(qx.back() < 0 || qx.back() > 1)) continue;
    const std::string place =
        fmt::format("at age {}{}", ages[k].first, year == 0 ? "" : fmt::format(" in {}", year));
    throw InputError(
        is_given
            ? fmt::format("{}: the probability of death is {:g} {}, which is above 1; correct it, "
                          "or give [[rates_per]] 1000 if they are per that many",
                          layer.source.string(), value(k), place)
            : fmt::format("{}: the survivors rise from {:g} {} to {:g} at the next; correct them",
                          layer.source.string(), value(k), place, value(k + 1)));
  }
  return qx;
}

}  // namespace

// Everyone dies in an open group, so q says nothing of its rate, which is 1 / e(x) or else unknown.
// A last old age with an e(x) is open too. So is one with q = 1, where people live half a year.
void convert_to_rates(Layer& layer) {
  constexpr int kYoungestEnd = 80;
  const Surface axes = axes_of(layer);
  const std::vector<Range> ages = age_spans(axes);
  const bool was_open = layer.last_age_is_open;
  for (const Range years : year_spans(axes)) {
    const std::vector<double> qx = probabilities(layer, ages, years.first);
    std::vector<double> rates = lifetable::rates_from(ages, qx, layer.sex);
    const std::size_t last = layer.grid.cell(ages.back().first, years.first);
    const double expectancy = layer.expectancies.empty() ? kMissing : layer.expectancies[last];
    if (was_open) rates.back() = kMissing;
    if (expectancy > 0 && (was_open || ages.back().first >= kYoungestEnd)) {
      rates.back() = 1 / expectancy;
      layer.last_age_is_open = true;
    }
    layer.last_age_is_open |= qx.back() == 1;
    for (std::size_t k = 0; k < ages.size(); ++k)
      layer.values[layer.grid.cell(ages[k].first, years.first)] = rates[k];
  }
}

}  // namespace marzipan::io
