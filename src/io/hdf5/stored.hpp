#pragma once

// Reads back what marzipan wrote as HDF5. Each function throws InputError for a file that is
// foreign, damaged or of a newer format.

#include <filesystem>
#include <string>
#include <vector>

#include "io/results.hpp"
#include "io/selection.hpp"

namespace marzipan::io {

// By its first bytes, or failing that by a name that ends in .h5.
bool is_hdf5(const std::filesystem::path& path);

struct Description {
  std::string kind;  // as docs/results.md lists them
  std::string program_version;
  std::string settings = {};  // JSON; empty for a cube
  int format_version = 0;
};

Description describe(const std::filesystem::path& path);

// The data in a cube, a fit or a cross-validation.
std::vector<Surface> read_cube(const std::filesystem::path& path, const ReadOptions& options,
                               Selection& selection);

std::vector<SmoothResult> read_fits(const std::filesystem::path& path,
                                    const ReadOptions& options = {});
std::vector<ValidationResult> read_validations(const std::filesystem::path& path,
                                               const ReadOptions& options = {});
Simulated read_simulation(const std::filesystem::path& path, const ReadOptions& options = {});

}  // namespace marzipan::io
