#pragma once

#include "io/output_file.hpp"
#include "io/tidy.hpp"

namespace marzipan::io {

// A row for each cell; of a study, for each score. docs/results.md lists the columns.
void write_csv(OutputFile& file, const Dataset& dataset);

// A name that starts with a minus sign is guarded against spreadsheets, which would spoil a number
// that a host holds as text.
enum class Labels { names, may_be_numbers };

std::string csv_header(const Tidy& table);
std::string csv_rows(const Tidy& table, Labels labels = Labels::names);

}  // namespace marzipan::io
