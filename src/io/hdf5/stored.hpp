#pragma once

// Datasets as HDF5; docs/results.md defines the format. Each reader throws InputError for a file
// that is foreign, damaged or of a newer format.

#include "io/layers/layer.hpp"
#include "io/output_file.hpp"
#include "io/selection.hpp"
#include "marzipan/dataset.hpp"

namespace marzipan::io {

inline constexpr int kFormatVersion = 1;

// Throws InputError in a build without HDF5, as everything here then does.
void require_hdf5();

void write_hdf5(OutputFile& file, const Dataset& dataset);

// What the file is and how it was made, with no parts. One that is not marzipan's is a cube.
Dataset read_heading(const std::filesystem::path& path);

// With `data_only`, parts have neither columns nor attributes.
Dataset read_hdf5(const std::filesystem::path& path, const ReadOptions& options,
                  Selection& selection, bool data_only = false);

// Why the file is not just as marzipan wrote it; nothing if it is. Its numbers are not looked at.
std::optional<std::string> fault_as_cube(const std::filesystem::path& path);

// The deaths, exposures and rates of such a file, as after xarray has subset it, going by the axes
// that they are attached to. Throws InputError, with `fault`, if it has none.
std::vector<Layer> read_edited_cube(const std::filesystem::path& path, const std::string& fault,
                                    Selection& selection);

}  // namespace marzipan::io
