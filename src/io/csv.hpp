#pragma once

#include "io/output_file.hpp"
#include "io/tidy.hpp"

namespace marzipan::io {

// A row for each cell; of a study, for each score. docs/results.md lists the columns.
void write_csv(OutputFile& file, const Dataset& dataset);

std::string csv_header(const Tidy& table);
std::string csv_rows(const Tidy& table);

}  // namespace marzipan::io
