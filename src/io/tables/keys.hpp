#pragma once

// The key columns of a table, which say to which population, sex, year and age a row belongs.

#include "io/tables/columns.hpp"

namespace marzipan::io {

// Finds them by name; or, to the left of labelled columns, by what they hold. Returns the columns
// that have no label and may hold numbers.
std::vector<std::size_t> find_keys(const Header& header, const ReadOptions& options,
                                   Heading& heading, Columns& columns);

// Applies `where` and `sum`, for those of their keys that this table has.
void choose_by_further_keys(const Header& header, const ReadOptions& options, Columns& columns);

}  // namespace marzipan::io
