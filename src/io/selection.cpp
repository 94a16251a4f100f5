#include "io/selection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "io/text.hpp"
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
  if (!options_.population) return true;
  populations_.insert(describe(code, name));
  const auto is_wanted = [&wanted = *options_.population](std::string_view text) {
    return same_ignoring_case(text, wanted);
  };
  const std::string_view country = name.substr(0, name.find(','));
  return is_wanted(code) || (!name.empty() && (is_wanted(name) || is_wanted(country)));
}

bool Selection::wants_sex(Sex sex) {
  sexes_.insert(sex);
  return options_.sexes.empty() || std::ranges::count(options_.sexes, sex) > 0;
}

void Selection::fail_as_empty() const {
  if (sexes_.empty()) {
    throw InputError(fmt::format(
        "there is no population {}: the input holds {}; change --population or leave it out",
        shown(options_.population.value_or("")), fmt::join(populations_, ", ")));
  }
  const std::string wanted = list(options_.sexes, " or ");
  if (sexes_ == std::set{Sex::unstated}) {
    throw InputError(fmt::format(
        "there are no {} data: the input does not state a sex; leave out --sex", wanted));
  }
  throw InputError(fmt::format("there are no {} data: the input holds {}; choose with --sex",
                               wanted, list(sexes_, ", ")));
}

}  // namespace marzipan::io
