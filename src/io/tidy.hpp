#pragma once

#include <vector>

#include "io/layer.hpp"
#include "io/selection.hpp"
#include "io/text_file.hpp"

namespace marzipan::io {

// Reads a CSV file with one row for each cell: a layer for each measure of each wanted population
// and sex.
std::vector<Layer> read_tidy(const TextFile& file, Selection& selection);

}  // namespace marzipan::io
