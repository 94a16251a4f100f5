#pragma once

// Short ways to declare an option that sets one field.

#include "core/json.hpp"
#include "options/option.hpp"
#include "options/values.hpp"

namespace marzipan::options {

template <class T>
Json as_json(const T& value) {
  if constexpr (std::is_enum_v<T> || std::is_same_v<T, Range>) {
    return to_string(value);
  } else if constexpr (std::is_same_v<T, Ridges>) {
    if (value.choice == Ridges::Choice::listed) return value.years;
    return value.choice == Ridges::Choice::all ? "all" : "auto";
  } else if constexpr (requires { value.has_value(); }) {
    return value ? as_json(*value) : Json();
  } else if constexpr (std::is_same_v<T, std::vector<double>>) {
    return value.empty() ? Json() : Json(value);
  } else {
    return value;
  }
}

// One that a result does not store.
template <class Field, class Parse>
Option unstored(const std::string& name, const std::string& value, const std::string& help,
                Field& field, Parse parse, std::vector<Text> choices = {}) {
  return {name, value, help, [&field, parse](Text text) { field = parse(text); },
          std::move(choices)};
}

template <class Field, class Parse>
Option option(const std::string& name, const std::string& value, const std::string& help,
              Field& field, Parse parse, std::vector<Text> choices = {}) {
  Option made = unstored(name, value, help, field, parse, std::move(choices));
  made.get = [&field] { return text_of(as_json(field)); };
  return made;
}

// One of an enumeration's values, from the first to `last`.
template <class Field, class Enum>
Option choice(const std::string& name, const std::string& value, const std::string& help,
              Field& field, Enum last) {
  return option(
      name, value, help, field, [last](Text text) { return parse_choice(text, last); },
      names_up_to(last));
}

// A switch that gives the field this value.
inline Option toggle(const std::string& name, const std::string& help, bool& field, bool value) {
  return {name, "",
          help, [&field, value](Text) { field = value; },
          {},   [&field, value] { return field == value ? "true" : "null"; }};
}

inline Option study_key(Option option) {
  option.is_study_key = true;
  return option;
}

}  // namespace marzipan::options
