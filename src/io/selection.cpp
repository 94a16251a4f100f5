#include "io/selection.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <vector>

#include "core/surface.hpp"
#include "io/text/text.hpp"
#include "marzipan/error.hpp"

namespace marzipan::io {
namespace {

std::string describe(std::string_view code, std::string_view name) {
  if (code.empty()) return "a population with no name";
  if (name.empty() || name == code) return shown(code);
  return fmt::format("{} ({})", shown(code), shown(name));
}

template <class Sexes>
std::string list(const Sexes& sexes, std::string_view separator) {
  std::vector<std::string_view> names;
  for (const Sex sex : sexes) {
    if (sex != Sex::unstated) names.push_back(to_string(sex));
  }
  return names.empty() ? "unstated" : fmt::to_string(fmt::join(names, separator));
}

}  // namespace

bool Selection::wants_population(std::string_view code, std::string_view name) {
  if (!options_.population || (code.empty() && file_.is_open)) return true;
  file_.states_population = true;
  populations_.insert(describe(code, name));
  const auto is_wanted = [&wanted = *options_.population](std::string_view text) {
    return same_ignoring_case(text, wanted);
  };
  const std::string_view country = name.substr(0, name.find(','));
  const bool matches =
      is_wanted(code) || (!name.empty() && (is_wanted(name) || is_wanted(country)));
  population_is_found_ |= matches;
  return matches;
}

bool Selection::wants_sex(Sex sex) {
  sexes_.insert(sex);
  file_.states_sex |= sex != Sex::unstated;
  if (sex == Sex::unstated && file_.is_open && options_.sexes.size() == 1) return true;
  return options_.sexes.empty() || std::ranges::count(options_.sexes, sex) > 0;
}

bool Selection::is_stray(std::string_view population, Sex sex) const {
  const bool other_sex_is_asked =
      !options_.sexes.empty() && std::ranges::count(options_.sexes, Sex::unstated) == 0;
  return (population.empty() && file_.states_population && !options_.population->empty()) ||
         (sex == Sex::unstated && file_.states_sex && other_sex_is_asked);
}

void Selection::fail_as_empty() const {
  if (sexes_.empty() || (!populations_.empty() && !population_is_found_)) {
    throw InputError(fmt::format(
        "there is no population {}: the input holds {}; change [[population]] or leave it out",
        shown(options_.population.value_or("")), fmt::join(populations_, ", ")));
  }
  const std::string wanted = list(options_.sexes, " or ");
  if (sexes_ == std::set{Sex::unstated}) {
    throw InputError(
        fmt::format("there are no {} data: the input does not state a sex; leave out [[sex]], or "
                    "give it the one sex that the data are of",
                    wanted));
  }
  throw InputError(fmt::format("there are no {} data: the input holds {}; choose with [[sex]]",
                               wanted, list(sexes_, ", ")));
}

std::vector<Part> wanted_parts(const Dataset& dataset, const ReadOptions& options,
                               Selection& selection) {
  std::vector<Part> parts;
  for (const Part& held : dataset.parts) {
    const Surface& surface = held.surface;
    if (!selection.wants_population(surface.population) || !selection.wants_sex(surface.sex))
      continue;
    Part& part = parts.emplace_back(held);
    const Grid wanted{options.ages.value_or(surface.grid.ages),
                      options.years.value_or(surface.grid.years)};
    if (wanted == surface.grid) continue;
    part.surface = window(surface, wanted.ages, wanted.years);
    for (Column& column : part.columns) column.values = cut(column.values, surface.grid, wanted);
    if (part.has("log_lower") && !part.fitted_to) part.fitted_to = surface;
  }
  return parts;
}

}  // namespace marzipan::io
