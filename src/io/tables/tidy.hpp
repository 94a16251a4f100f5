#pragma once

#include <vector>

#include "io/selection.hpp"
#include "io/tables/heading.hpp"
#include "io/text/rows.hpp"

namespace marzipan::io {

// Reads a table with one row for each cell: a layer for each measure of each wanted population and
// sex. `rows` stands at the header.
std::vector<Layer> read_tidy(Rows rows, const Heading& heading, const ReadOptions& options,
                             Selection& selection);

}  // namespace marzipan::io
