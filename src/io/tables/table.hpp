#pragma once

#include <optional>
#include <vector>

#include "io/layers/layer.hpp"
#include "io/selection.hpp"
#include "io/text/text_file.hpp"

namespace marzipan::io {

// Reads a tidy table or a matrix, whichever the file has. `holds` is the user's word for this file.
std::vector<Layer> read_table(const TextFile& file, const ReadOptions& options,
                              std::optional<Measure> holds, Selection& selection);

}  // namespace marzipan::io
