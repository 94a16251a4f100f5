#pragma once

// How values are spelt in text files. Each function reads one field of the current row, and throws
// InputError with the file, line and value if that is not what it should be.

#include <cstddef>

#include "io/rows.hpp"
#include "marzipan/surface.hpp"

namespace marzipan::io {

int parse_whole_number(const Rows& row, std::size_t column, int largest);

// Deaths, an exposure or a rate: at least 0, or kMissing.
double parse_amount(const Rows& row, std::size_t column);

Sex parse_sex(const Rows& row, std::size_t column);
bool parse_flag(const Rows& row, std::size_t column);

}  // namespace marzipan::io
