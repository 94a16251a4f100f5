#pragma once

#include "io/output_file.hpp"
#include "marzipan/dataset.hpp"

namespace marzipan::io {

// A row for each cell; of a study, for each score. docs/results.md lists the columns.
void write_csv(OutputFile& file, const Dataset& dataset);

}  // namespace marzipan::io
