#include "core/surface.hpp"

#include <fmt/core.h>

#include <cmath>

#include "marzipan/error.hpp"

namespace marzipan {
namespace {

void check_range(const Surface& surface, std::string_view axis, Range wanted, Range held,
                 bool last_is_open) {
  if (wanted.first > wanted.last) {
    throw InputError(fmt::format("{} {}:{} run backwards; give the lower one first", axis,
                                 wanted.first, wanted.last));
  }
  if (!held.contains(wanted.first) || !held.contains(wanted.last)) {
    throw InputError(fmt::format(
        "{0} {1}:{2} reach outside the data: {3} holds {0} {4} to {5}{6}; choose a range within "
        "{4}:{5}",
        axis, wanted.first, wanted.last, label(surface), held.first, held.last,
        last_is_open ? "+" : ""));
  }
}

std::vector<double> cut(const std::vector<double>& values, const Grid& from, const Grid& to) {
  std::vector<double> part;
  part.reserve(to.size());
  for (int age = to.ages.first; age <= to.ages.last; ++age) {
    const double* row = &values[from.cell(age, to.years.first)];
    part.insert(part.end(), row, row + to.years.size());
  }
  return part;
}

void check_array(const Surface& surface, std::string_view name, const std::vector<double>& values) {
  const Grid& grid = surface.grid;
  if (values.size() != grid.size()) {
    throw InputError(fmt::format("{} has {} values of {} for {} cells; give kMissing for the rest",
                                 label(surface), values.size(), name, grid.size()));
  }
  for (std::size_t cell = 0; cell < values.size(); ++cell) {
    if (values[cell] < 0 || std::isinf(values[cell])) {
      throw InputError(fmt::format("{} has {} {} at age {} in {}; it must be finite and at least 0",
                                   label(surface), name, values[cell], grid.age(cell),
                                   grid.year(cell)));
    }
  }
}

}  // namespace

std::string label(const Surface& surface) {
  const std::string_view sex = to_string(surface.sex);
  if (surface.population.empty()) return std::string(sex.empty() ? "the input" : sex);
  return sex.empty() ? surface.population : fmt::format("{} {}", surface.population, sex);
}

void check_arrays(const Surface& surface) {
  if (surface.grid.ages.size() < 1 || surface.grid.years.size() < 1) {
    throw InputError(fmt::format("{} has no cells", label(surface)));
  }
  check_array(surface, "deaths", surface.deaths);
  check_array(surface, "exposure", surface.exposure);
  check_array(surface, "rate", surface.rate);
}

Surface window(const Surface& surface, std::optional<Range> ages, std::optional<Range> years) {
  check_arrays(surface);
  const Grid& held = surface.grid;
  Range closed_ages = held.ages;
  if (surface.last_age_is_open && closed_ages.size() > 1) --closed_ages.last;
  const Grid grid{ages.value_or(closed_ages), years.value_or(held.years)};
  check_range(surface, "ages", grid.ages, held.ages, surface.last_age_is_open);
  check_range(surface, "years", grid.years, held.years, false);
  return {.population = surface.population,
          .sex = surface.sex,
          .grid = grid,
          .last_age_is_open = surface.last_age_is_open && grid.ages.last == held.ages.last,
          .deaths = cut(surface.deaths, held, grid),
          .exposure = cut(surface.exposure, held, grid),
          .rate = cut(surface.rate, held, grid)};
}

}  // namespace marzipan
