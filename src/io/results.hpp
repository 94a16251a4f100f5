#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

#include "core/scores.hpp"
#include "core/truth.hpp"
#include "marzipan/cross_validate.hpp"
#include "marzipan/smooth.hpp"

namespace marzipan::io {

struct SmoothResult {
  Surface surface;
  Fit fit;
};

struct ValidationResult {
  Surface surface;
  Folds folds;
  Tuning tuning = Tuning::nested;
  Validation validation;
};

// How a result was made. HDF5 files record it.
struct Provenance {
  Settings settings;
  std::uint64_t seed = 0;
};

enum class Format { csv, hdf5, html };

// Whether the name ends in that format's extension, in either case.
bool is_named_for(Format format, const std::filesystem::path& path);

// Throws InputError unless a result can go to `path`: the extension of one of `formats`, a folder
// that takes new files, and none of `inputs`. Call it before long work.
void check_output(const std::filesystem::path& path,
                  const std::vector<std::filesystem::path>& inputs,
                  const std::vector<Format>& formats = {Format::csv, Format::hdf5});

// The extension chooses the format. The file appears whole or not at all. An empty path means CSV
// on standard output.
void write(const std::filesystem::path& path, const std::vector<Surface>& surfaces);
void write(const std::filesystem::path& path, const std::vector<SmoothResult>& results,
           const Provenance& provenance);
void write(const std::filesystem::path& path, const std::vector<ValidationResult>& results,
           const Provenance& provenance);
void write(const std::filesystem::path& path, const Simulated& simulated, std::uint64_t seed = 0);
void write(const std::filesystem::path& path, const StudyResult& result);

// As CSV, a row for each held-out cell of each score.
void write_predictions(const std::filesystem::path& path, const StudyResult& result);

}  // namespace marzipan::io
