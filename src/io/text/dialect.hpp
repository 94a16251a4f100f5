#pragma once

// What a file's own contents tell of its separator and its decimal mark.

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/splitter.hpp"

namespace marzipan::io {

// The one that parts most of the first rows into numbers.
char find_separator(std::string_view text);

// The numbers of a table that can be read with one decimal mark alone, such as 0.5 or 1.234,5.
struct DecimalEvidence {
  std::string for_point;  // the first such number, with its line; or empty
  std::string for_comma;
  std::vector<bool> has_whole_numbers;  // by column
};

// `body` stands just above the table's first row.
DecimalEvidence survey_decimals(Splitter body, std::size_t width);

}  // namespace marzipan::io
