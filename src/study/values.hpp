#pragma once

// The kinds of value in a study file. Each function throws InputError, with the line, for a wrong
// one.

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <charconv>
#include <climits>
#include <functional>
#include <map>
#include <sstream>

#include "marzipan/error.hpp"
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

  void take(const toml::table& table, const Keys& keys) const {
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
  Enum choice(Node node, std::initializer_list<Enum> choices) const {
    std::vector<std::string_view> names;
    for (const Enum value : choices) {
      if (node.value<std::string_view>() == names.emplace_back(to_string(value))) return value;
    }
    expected(node, fmt::format("one of {}", fmt::join(names, ", ")));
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
    const std::string ends = node.value_or("");
    const char* end = ends.data() + ends.size();
    Range range{-1, -1};
    const char* colon = std::from_chars(ends.data(), end, range.first).ptr;
    if (*colon != ':' || std::from_chars(colon + 1, end, range.last).ptr != end ||
        range.first < 0 || range.last < range.first) {
      expected(node, R"(a range such as "10:60", with the lower end first)");
    }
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
  Study source_;  // for its path, and its way to fail
};

}  // namespace marzipan::study
