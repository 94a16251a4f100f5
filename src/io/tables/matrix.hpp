#pragma once

// Tables with an age on each row and a year in each column, or the other way about.

#include <vector>

#include "io/selection.hpp"
#include "io/tables/heading.hpp"
#include "io/text/rows.hpp"

namespace marzipan::io {

// Whether this row has ages or years for labels, and the next starts with one.
bool is_matrix_header(const Rows& row);

// `rows` stands at the header.
std::vector<Layer> read_matrix(Rows rows, const Heading& heading, const ReadOptions& options,
                               Selection& selection);

// Plain values with no labels, which are numbered from 0. `rows` stands just above them.
std::vector<Layer> read_bare_matrix(Rows rows, const Heading& heading, const ReadOptions& options,
                                    Selection& selection);

}  // namespace marzipan::io
