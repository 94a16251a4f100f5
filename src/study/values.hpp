#pragma once

// The kinds of value in a study file. Each function throws InputError, with the line, for a wrong
// one.

#include <fmt/ranges.h>
#include <toml++/toml.h>

#include <algorithm>
#include <climits>
#include <functional>
#include <map>
#include <sstream>

#include "marzipan/error.hpp"
#include "options/values.hpp"
#include "study/study.hpp"

namespace marzipan::study {

using Node = const toml::node&;
using Keys = std::map<std::string_view, std::function<void(Node)>>;

inline std::size_t line_of(Node node) { return node.source().begin.line; }

class Values {
 public:
  explicit Values(const std::filesystem::path& path) { source_.path = path; }

  [[noreturn]] void expected(Node node, std::string_view what) const {
    std::ostringstream given;
    given << toml::node_view(node);
    source_.fail(line_of(node), fmt::format("expected {}, not {:.40}", what, given.str()));
  }

  void take(const toml::table& table, Keys keys,
            const std::vector<options::Option>& declared = {}) const {
    for (const options::Option& option : declared)
      keys[option.name] = [&](Node node) {
        if (!option.value.empty() || is_true(node)) parsed(node, option.set);
      };
    for (const auto& [key, node] : table) {
      const auto found = keys.find(key.str());
      if (found != keys.end()) {
        found->second(node);
        continue;
      }
      std::vector<std::string_view> names;
      for (const auto& known : keys) names.push_back(known.first);
      source_.fail(line_of(node), fmt::format("there is no key '{}'; choose from {}", key.str(),
                                              fmt::join(names, ", ")));
    }
  }

  // A single value counts as a list of one.
  template <class T, class Reader>
  std::vector<Placed<T>> placed(Node list, T (Reader::*item)(Node) const) const {
    const auto& self = static_cast<const Reader&>(*this);
    if (!list.is_array()) return {{(self.*item)(list), line_of(list)}};
    if (list.as_array()->empty()) expected(list, "a list with something in it");
    std::vector<Placed<T>> items;
    for (Node node : *list.as_array()) items.push_back({(self.*item)(node), line_of(node)});
    return items;
  }

  template <class T, class Reader>
  std::vector<T> distinct(Node list, T (Reader::*item)(Node) const) const {
    std::vector<T> values;
    for (const auto& [value, line] : placed(list, item)) {
      if (std::ranges::count(values, value) > 0)
        source_.fail(line, "this list names something twice; name it once");
      values.push_back(value);
    }
    return values;
  }

  std::string text(Node node) const {
    if (!node.is_string()) expected(node, "text in quotes");
    return node.as_string()->get();
  }

  long long whole_number(Node node, long long least, long long most) const {
    const auto number = node.value_exact<std::int64_t>();
    if (!number || *number < least || *number > most)
      expected(node, most < INT_MAX ? fmt::format("a whole number from {} to {}", least, most)
                                    : fmt::format("a whole number, {} or more", least));
    return *number;
  }

  template <class Enum>
  Enum choice(Node node, Enum last) const {
    Enum value{};
    parsed(node, [&](options::Text text) { value = options::parse_choice(text, last); });
    return value;
  }

  std::string checked_name(Node node, const std::function<void(std::string_view)>& check) const {
    std::string name = text(node);
    try {
      check(name);
    } catch (const InputError& error) {
      source_.fail(line_of(node), error.what());
    }
    return name;
  }

  std::filesystem::path path(Node node) const {
    std::filesystem::path whole = source_.path.parent_path() / text(node);
    if (std::error_code absent; !std::filesystem::exists(whole, absent)) {
      source_.fail(
          line_of(node),
          fmt::format("there is no file or folder {}; paths start from the study file's folder",
                      whole.string()));
    }
    return whole;
  }

  Range range(Node node) const {
    Range range{-1, -1};
    const auto take_ends = [&](options::Text text) { range = options::parse_range(text); };
    if (node.value_or(std::string()).find(':') != std::string::npos) parsed(node, take_ends);
    if (range.first < 0 || range.last < range.first)
      expected(node, R"(a range such as "10:60", with the lower end first)");
    return range;
  }

  double number(Node node) const {
    if (!node.is_number()) expected(node, "a number");
    return node.value_or(0.0);
  }

  double share(Node node) const {
    if (!(number(node) > 0 && number(node) < 1))
      expected(node, "a share between 0 and 1, such as 0.5");
    return number(node);
  }

 private:
  bool is_true(Node node) const {
    if (!node.is_boolean()) expected(node, "true or false");
    return node.as_boolean()->get();
  }

  // As it would stand on a command line.
  std::string typed(Node node) const {
    if (node.is_string()) return text(node);
    if (node.is_integer()) return std::to_string(node.as_integer()->get());
    if (!node.is_array()) return node.is_number() ? fmt::format("{}", number(node)) : "";
    std::vector<std::string> items;
    for (Node item : *node.as_array()) items.push_back(typed(item));
    return fmt::format("{}", fmt::join(items, ","));
  }

  void parsed(Node node, const std::function<void(options::Text)>& set) const {
    try {
      set(typed(node));
    } catch (const InputError& error) {
      expected(node, std::string_view(error.what()).substr(std::size("expected")));
    }
  }

  Study source_;  // for its path, and its way to fail
};

}  // namespace marzipan::study
