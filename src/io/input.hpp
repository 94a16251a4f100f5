#pragma once

#include "io/source.hpp"
#include "marzipan/read.hpp"

namespace marzipan::io {

// read(), with no rules of exposure, and with options' names not yet spelled.
Input read_input(const Sources& sources, const ReadOptions& options);

// Whether it is a table with a column of that name. Without a PipeMemory, this drains a pipe.
bool has_column(const Source& source, std::string_view name, const ReadOptions& options);

}  // namespace marzipan::io
