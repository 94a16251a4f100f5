#pragma once

// How ages and years are spelt.

#include <cstddef>
#include <optional>
#include <string_view>

#include "io/limits.hpp"
#include "io/text/rows.hpp"
#include "marzipan/surface.hpp"

namespace marzipan::io {

// Of an open group that is labelled only as such, and starts where the other ages end.
inline constexpr int kUnstatedAge = -1;

struct Age {
  int lower = 0;
  bool is_open = false;  // as in "110+"
  int width = 1;         // 4 for "1-4"
};

// "5", "5.0", "X5", "5 years", "1-4", "1 to 4", "< 1 year", "under 5", "100+", "85 and over".
std::optional<Age> try_age(std::string_view text);

// "1950", "1950.0", "X1950", "1990-1994", "2023 (provisional)", "2019-12-31".
std::optional<Range> try_year(std::string_view text);

// From 1000 to 2999, and up to 200.
bool is_calendar_year(std::string_view text);
bool is_human_age(std::string_view text);

// These read a field of the current row, and throw InputError with its file, line and value.
Age parse_age(const Rows& row, std::size_t column);
Range parse_year(const Rows& row, std::size_t column);

// The same, for files in which a group has no meaning.
int parse_single_age(const Rows& row, std::size_t column);
int parse_single_year(const Rows& row, std::size_t column);

}  // namespace marzipan::io
