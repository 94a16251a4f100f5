#pragma once

#include "io/tables/heading.hpp"
#include "io/tables/table.hpp"
#include "io/text/rows.hpp"

namespace marzipan::io {

// Plain values with no labels, which are numbered from 0. `rows` stands just above them.
Table read_bare_matrix(Rows rows, const Heading& heading, const ReadOptions& options,
                       Selection& selection);

}  // namespace marzipan::io
