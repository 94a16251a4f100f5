#include "options/option.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "core/json.hpp"
#include "marzipan/error.hpp"

namespace marzipan::options {
namespace {

// As a user would have typed it.
std::string typed(const Json& value) {
  if (value.is_string()) return value;
  if (value.is_primitive()) return value.dump();
  std::vector<std::string> parts;
  for (const auto& item : value.items())
    parts.push_back((value.is_object() ? item.key() + "=" : "") + typed(item.value()));
  return parts.empty() ? "none" : fmt::format("{}", fmt::join(parts, ","));
}

void set(const Option& option, const Json& value) {
  try {
    option.set(typed(value));
  } catch (const InputError& error) {
    throw InputError(fmt::format("[[{}]] '{}': {}", option.name, typed(value), error.what()));
  }
}

}  // namespace

std::string stored(const Groups& groups) {
  nlohmann::json all = nlohmann::json::object();
  for (const Group& group : groups) {
    for (const Option& option : group.options) {
      if (option.get && option.get() != "null")
        all[option.name] = nlohmann::json::parse(option.get());
    }
  }
  return all.dump(-1, ' ', true);
}

void restore(const Groups& groups, const std::string& text) {
  const Json all = object_from(text);
  for (const Group& group : groups) {
    for (const Option& option : group.options) {
      if (all.contains(option.name)) set(option, all[option.name]);
    }
  }
}

void check(const Groups& groups, const Groups& defaults, Text method) {
  for (std::size_t g = 0; g < groups.size(); ++g) {
    const auto& [title, options, methods] = groups[g];
    for (std::size_t k = 0; k < options.size(); ++k) {
      const Option& option = options[k];
      if (!option.get || option.get() == defaults[g].options[k].get()) continue;
      set(option, Json::parse(option.get()));
      if (methods.empty() || std::ranges::count(methods, method) > 0) continue;
      throw InputError(
          fmt::format("[[{}]] is for {}, and the method is {}; leave it out, or change [[method]]",
                      option.name, fmt::join(methods, ", "), method));
    }
  }
}

}  // namespace marzipan::options
