#pragma once

// The spellings of options' values. Each parser throws InputError, saying what it expected.

#include <algorithm>
#include <charconv>
#include <optional>
#include <span>

#include "core/surface.hpp"
#include "marzipan/error.hpp"
#include "marzipan/settings.hpp"
#include "options/option.hpp"

namespace marzipan::options {

// Nothing, unless the whole text is a number that fits the type.
template <class Number>
std::optional<Number> to_number(Text text) {
  Number number{};
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  if (error != std::errc{} || stop != end) return std::nullopt;
  return number;
}

// A parser for those from `least` to `most`.
template <class Number>
auto whole_number(Number least, Number most) {
  return [least, most](Text text) {
    const auto number = to_number<Number>(text);
    if (number && least <= *number && *number <= most) return *number;
    throw InputError("expected a whole number from " + std::to_string(least) + " to " +
                     std::to_string(most));
  };
}

inline std::string parse_word(Text text) { return std::string(text); }
double parse_number(Text text);
double parse_positive(Text text);
double parse_rate(Text text);                  // "0.023" or "2.3%"; kMissing for anything else
std::vector<double> parse_numbers(Text text);  // with commas between

// Of an enumeration's values, from the first.
template <class Enum>
std::vector<Text> names_up_to(Enum last) {
  std::vector<Text> names;
  for (int code = 0; code <= static_cast<int>(last); ++code)
    names.push_back(to_string(static_cast<Enum>(code)));
  return names;
}

std::size_t place_among(Text text, const std::vector<Text>& names);

template <class Enum>
Enum parse_choice(Text text, Enum last) {
  return static_cast<Enum>(place_among(text, names_up_to(last)));
}

// "a (default), b or c", in lines that fit the help.
std::string listed(const std::vector<Text>& names);

// In order, and each once.
template <class T>
std::vector<T> distinct(std::vector<T> values) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

// With the spaces around each part taken off.
std::vector<Text> split_at_commas(Text text);

// "a=1,b=2"
std::map<std::string, std::string> parse_pairs(Text text, const std::string& example);

// "0:60", or "60" for one value.
Range parse_range(Text text);

// Seconds, from "90s", "30m", "1.5h" or "1:30:00".
double parse_duration(Text text);

// "auto", "all", "none", or years such as "1916,1920".
Ridges parse_ridges(Text text);

// One number for each of `names`, as in "0.5,auto,2". Those given as "auto" are left out.
Parameters parse_parameters(Text text, std::span<const Text> names);

}  // namespace marzipan::options
