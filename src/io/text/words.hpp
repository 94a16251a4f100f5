#pragma once

// The words of statistical offices' tables. To teach a new one, add it in words.cpp.

#include <optional>
#include <string>
#include <string_view>

#include "marzipan/surface.hpp"

namespace marzipan::io {

enum class Meaning {
  // Labels
  female,
  male,
  both_sexes,
  total,
  unknown,
  provisional,

  // The parts of an age's label
  age_filler,
  under,
  at_least,
  through,
  short_of,
  and_over,
  infant,
  open_class,

  // The names of columns
  population_name,
  sex,
  year,
  cohort,
  age,
  measure_name,
  unit,
  value,

  // What a column or a table holds
  deaths,
  exposure,
  rate,
  probability,
  survivors,
  population_count,
  january_1,
  december_31,
  mid_year,
  scaled
};

// In lower case, with no accents on Latin letters, and with plain spaces and hyphens.
std::string folded(std::string_view text);

// Folded, with no spaces or punctuation: "Single-Year Ages" is "singleyearages".
std::string bare_name(std::string_view name);

// The text's place among the words of that meaning, the best first; nothing if it is none of them.
std::optional<int> rank_as(Meaning meaning, std::string_view text);
inline bool means(Meaning meaning, std::string_view text) {
  return rank_as(meaning, text).has_value();
}

// Whether any of them stands in the text as whole words. Those of one or two letters do not count.
bool mentions(Meaning meaning, std::string_view text);

std::optional<Sex> try_sex(std::string_view text);

// A sum of other rows or columns, or deaths that belong to none of them.
inline bool is_margin(std::string_view text) {
  return means(Meaning::total, text) || means(Meaning::unknown, text);
}

}  // namespace marzipan::io
