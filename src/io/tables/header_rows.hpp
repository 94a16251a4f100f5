#pragma once

// Reading the cells of a header, and spreading the merged ones of its upper rows over their
// columns.

#include "io/tables/header.hpp"

namespace marzipan::io {

inline constexpr std::size_t kMostHeaderRows = 4;

// What the plain numbers in a row of the header stand for. In any, 1000 to 2999 may be a year.
enum class Across { ages, years, other };

// "2019", "Males", "Male deaths", "mx_f", "Population 2019".
Head read_cell(std::string_view text, Across across, const ReadOptions& options);

// `cells` are those of the last row. Throws InputError where an upper label's columns are in doubt.
Header stack_header_rows(std::span<const Rows> above, const std::vector<std::string>& cells,
                         const std::vector<Rows>& below, bool has_ages_down,
                         const ReadOptions& options);

}  // namespace marzipan::io
