#pragma once

// The rows of a table, below its header.

#include "io/tables/columns.hpp"
#include "io/tables/table.hpp"

namespace marzipan::io {

Table read_body(const Header& header, const Columns& columns, const Heading& heading,
                const ReadOptions& options, Selection& selection);

}  // namespace marzipan::io
