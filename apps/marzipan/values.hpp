// The spellings of flags' values. Each parser throws InputError, saying what it expected.
#pragma once

#include <charconv>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "command.hpp"
#include "marzipan/error.hpp"
#include "marzipan/settings.hpp"
#include "marzipan/surface.hpp"

namespace marzipan::cli {

// Nothing, unless the whole text is a number that fits the type.
template <class Number>
std::optional<Number> to_number(std::string_view text) {
  Number number{};
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  if (error != std::errc{} || stop != end) return std::nullopt;
  return number;
}

template <class Number>
Number parse_whole_number(std::string_view text, Number least, Number most) {
  const auto number = to_number<Number>(text);
  if (number && least <= *number && *number <= most) return *number;
  throw InputError("expected a whole number from " + std::to_string(least) + " to " +
                   std::to_string(most));
}

double parse_number(std::string_view text);
std::vector<double> parse_numbers(std::string_view text);  // with commas between

template <class Enum>
std::vector<std::string_view> names_of(std::initializer_list<Enum> choices) {
  std::vector<std::string_view> names;
  for (const Enum choice : choices) names.push_back(to_string(choice));
  return names;
}

std::size_t place_among(std::string_view text, const std::vector<std::string_view>& names);

template <class Enum>
Enum parse_choice(std::string_view text, std::initializer_list<Enum> choices) {
  return choices.begin()[place_among(text, names_of(choices))];
}

// A flag that sets `target` to one of `choices`.
template <class Target, class Enum>
Flag choice_flag(const std::string& name, const std::string& value, const std::string& help,
                 Target& target, std::initializer_list<Enum> choices) {
  const std::vector<std::string_view> names = names_of(choices);
  return {name, value, help,
          [&target, names, all = std::vector(choices)](std::string_view text) {
            target = all[place_among(text, names)];
          },
          names};
}

// With the spaces around each part taken off.
std::vector<std::string_view> split_at_commas(std::string_view text);

// "0:60", or "60" for one value.
Range parse_range(std::string_view text);

// Seconds, from "90s", "30m", "1.5h" or "1:30:00".
double parse_duration(std::string_view text);

// "female", or several such as "male,total".
std::vector<Sex> parse_sexes(std::string_view text);

// "auto", "all", "none", or years such as "1916,1920".
Ridges parse_ridges(std::string_view text);

// One number for each of `names`, as in "0.5,auto,2". Those given as "auto" are left out.
Parameters parse_parameters(std::string_view text, std::span<const std::string_view> names);

}  // namespace marzipan::cli
