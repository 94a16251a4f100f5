#include "host/arguments.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "marzipan/error.hpp"

namespace marzipan::host {
namespace {

using options::Option;

// R has no whole numbers but those that are marked, so 20.0 must serve for 20.
std::string word_of(const Json& value) {
  if (value.is_string()) return value;
  return value.is_number_float() ? fmt::format("{}", value.get<double>()) : value.dump();
}

std::string range_of(const Json& members) {
  for (std::size_t k = 1; k < members.size() && members.size() > 2; ++k) {
    if (number_from(members[k]) != number_from(members[k - 1]) + 1)
      throw InputError("expected the first and the last, or all from one to the other");
  }
  return word_of(members.front()) + ":" + word_of(members.back());
}

// As it would follow the flag.
std::string typed(const Option& option, const Json& value) {
  if (value.is_boolean() && std::ranges::count(option.choices, "on") > 0)
    return value == true ? "on" : "off";
  if (value.is_primitive()) return word_of(value);
  if (value.empty()) return "none";
  if (value.is_array() && option.value == "FIRST:LAST") return range_of(value);
  std::vector<std::string> words;
  for (const auto& item : value.items()) {
    const std::string word = item.value().is_null() ? "auto" : word_of(item.value());
    words.push_back(value.is_object() ? item.key() + "=" + word : word);
  }
  return fmt::format("{}", fmt::join(words, option.value == "I/N" ? "/" : ","));
}

void set(const Option& option, const Json& value) {
  try {
    if (!option.value.empty()) return option.set(typed(option, value));
    if (!value.is_boolean()) throw InputError("expected true or false");
    if (value == true) option.set("");
  } catch (const InputError& error) {
    throw InputError(fmt::format("{} = {:.60}: {}", option.name, text_of(value), error.what()));
  }
}

}  // namespace

void set_options(const options::Groups& groups, const Json& arguments, const std::string& job) {
  std::vector<const Option*> offered;
  for (const options::Group& group : groups) {
    for (const Option& option : group.options) {
      if (!option.help.empty()) offered.push_back(&option);
    }
  }
  for (const auto& argument : arguments.items()) {
    const auto found = std::ranges::find(offered, argument.key(), &Option::name);
    if (found == offered.end()) {
      std::vector<std::string> names(offered.size());
      std::ranges::transform(offered, names.begin(), &Option::name);
      throw InputError(fmt::format("{} has no option '{}'; it takes {}", job, argument.key(),
                                   fmt::join(names, ", ")));
    }
    if (!argument.value().is_null()) set(**found, argument.value());
  }
}

}  // namespace marzipan::host
