#pragma once

// The result of a study, as HDF5 and as CSV. docs/results.md gives the format.

#include "core/scores.hpp"
#include "io/output_file.hpp"

namespace marzipan::io {

void write_hdf5(OutputFile& file, const StudyResult& result);

void write_csv(OutputFile& file, const StudyResult& result);
void write_predictions_csv(OutputFile& file, const StudyResult& result);

// Throws InputError for a file that is foreign, damaged or of a newer format.
StudyResult read_study_result(const std::filesystem::path& path);

}  // namespace marzipan::io
