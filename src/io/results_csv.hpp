#pragma once

#include <vector>

#include "io/output_file.hpp"
#include "io/results.hpp"

namespace marzipan::io {

void write_csv(OutputFile& file, const std::vector<Surface>& surfaces);
void write_csv(OutputFile& file, const std::vector<SmoothResult>& results);
void write_csv(OutputFile& file, const std::vector<ValidationResult>& results);
void write_csv(OutputFile& file, const Simulated& simulated);

}  // namespace marzipan::io
