#pragma once

// Which format a file has, and whether one can be written.

#include <filesystem>
#include <vector>

namespace marzipan::io {

enum class Format { csv, hdf5, html };

using Formats = std::vector<Format>;

// By its first bytes, or failing that by a name that ends in .h5.
bool is_hdf5(const std::filesystem::path& path);

// Gives the format that the extension of `path` names. Throws InputError unless that is one of
// `formats`, the folder takes new files, and the path is none of `inputs`. Call it before long
// work.
Format check_output(const std::filesystem::path& path,
                    const std::vector<std::filesystem::path>& inputs,
                    const Formats& formats = {Format::csv, Format::hdf5});

}  // namespace marzipan::io
