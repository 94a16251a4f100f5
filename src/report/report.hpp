#pragma once

#include "io/output_file.hpp"
#include "marzipan/dataset.hpp"

namespace marzipan::report {

// A result as one HTML page that needs no network. This puts its numbers in the page, and the
// scripts of page/ draw them. Throws InputError for a kind that has no report.
void write_html(io::OutputFile& file, const Dataset& dataset);

}  // namespace marzipan::report
