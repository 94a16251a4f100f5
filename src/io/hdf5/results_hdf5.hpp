#pragma once

#include <vector>

#include "io/output_file.hpp"
#include "io/results.hpp"

namespace marzipan::io {

void write_hdf5(OutputFile& file, const std::vector<Surface>& surfaces);
void write_hdf5(OutputFile& file, const std::vector<SmoothResult>& results,
                const Provenance& provenance);
void write_hdf5(OutputFile& file, const std::vector<ValidationResult>& results,
                const Provenance& provenance);
void write_hdf5(OutputFile& file, const Simulated& simulated, std::uint64_t seed);

}  // namespace marzipan::io
