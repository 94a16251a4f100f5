#pragma once

// Each function reads one field of the current row, and throws InputError with the file, line and
// value if that is not what it should be.

#include <cstddef>
#include <optional>
#include <string_view>

#include "io/text/rows.hpp"
#include "marzipan/read.hpp"

namespace marzipan::io {

// Any finite number, or kMissing.
double parse_value(const Rows& row, std::size_t column);

// The range of a withheld count of deaths, from "Suppressed", "<5" or "1-4".
std::optional<Range> try_withheld(const Rows& row, std::size_t column, Range suppressed);

// Deaths, an exposure or a rate: at least 0, or kMissing.
double parse_amount(const Rows& row, std::size_t column);

// An amount, except that plain values and log rates may be negative.
double parse_measure(const Rows& row, std::size_t column, Measure measure, bool log_rates);

int parse_whole_number(const Rows& row, std::size_t column, int largest);
bool parse_flag(const Rows& row, std::size_t column);

Sex parse_sex(const Rows& row, std::size_t column);

}  // namespace marzipan::io
