// The numbers of the pages that draw a result's columns as they stand.

#include <algorithm>
#include <cmath>

#include "core/surface.hpp"
#include "report/page.hpp"

namespace marzipan::report {
namespace {

// Enough that a life table rounded again for the page agrees with its CSV.
constexpr int kColumnDigits = 10;
constexpr int kDataDigits = 7;

// It keeps the page small.
std::vector<double> shortened(std::vector<double> values, int digits) {
  for (double& value : values) {
    const double decimals = digits - 1 - std::floor(std::log10(std::abs(value)));
    if (!(decimals < 20)) continue;
    const double parts_of_one = std::pow(10, std::max(decimals, 0.0));
    value = std::round(value * parts_of_one) / parts_of_one;
  }
  return values;
}

// A group's data stand in its first cell, and a map shows them in all its cells.
std::vector<double> spread_over_groups(std::vector<double> values, const Surface& surface) {
  const std::vector<Range> year_groups = year_spans(surface);
  for (const Range ages : age_spans(surface)) {
    for (const Range years : year_groups) {
      const double value = values[surface.grid.cell(ages.first, years.first)];
      for (const std::size_t cell : cells_in({ages, years}, surface.grid)) values[cell] = value;
    }
  }
  return values;
}

}  // namespace

Json columns_data(const Part& part) {
  Json json{{"details", object_from(part.attributes)}, {"columns", Json::object()}};
  for (const Column& column : part.columns) {
    json["columns"][column.name] = shortened(column.values, kColumnDigits);
    if (!column.labels.empty()) json["labels"][column.name] = column.labels;
  }
  json["is_plain"] = !part.surface.value.empty();
  return json;
}

Json cube_data(const Part& part) {
  const Surface& surface = part.surface;
  const auto shown = [&](const std::vector<double>& values) {
    return spread_over_groups(shortened(values, kDataDigits), surface);
  };
  Json json = columns_data(part);
  json.update({{"deaths", shown(surface.deaths)},
               {"exposure", shown(surface.exposure)},
               {"values", shown(surface.value.empty() ? surface.rate : surface.value)},
               {"age_spans", age_spans(surface)},
               {"year_spans", year_spans(surface)},
               {"last_age_is_open", surface.last_age_is_open}});
  return json;
}

}  // namespace marzipan::report
