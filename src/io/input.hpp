#pragma once

#include "marzipan/read.hpp"

namespace marzipan::io {

// read(), with no rules of exposure, and with options' names not yet spelled.
Input read_input(const std::vector<std::filesystem::path>& paths, const ReadOptions& options);

// Whether the file is text, with a column of that name. Without a PipeMemory, this drains a pipe.
bool has_column(const std::filesystem::path& path, std::string_view name,
                const ReadOptions& options);

}  // namespace marzipan::io
