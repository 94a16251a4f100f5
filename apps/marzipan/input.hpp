// What a command reads: its flags, and the surfaces that they select.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "command.hpp"
#include "marzipan/read.hpp"
#include "study/study.hpp"

namespace marzipan::cli {

struct InputOptions {
  std::vector<std::filesystem::path> paths;
  ReadOptions read;
};

// What a command takes when no flag says: all that there is, or what is fit to be fitted.
enum class Default { whole, for_fitting };

FlagGroup input_flags(InputOptions& options, Default taken = Default::for_fitting,
                      const std::string& help = "HMD folders or files, CSV files, or cubes");
FlagGroup layout_flags(InputOptions& input);

// Reads the inputs, and prints the readers' notes.
Input load_whole(const InputOptions& options);

// The same, by default without totals or the open age group.
Input load(const InputOptions& options);

// A population keeps female and male, each where present; with neither, it keeps what it has.
void keep_default_sexes(std::vector<Surface>& surfaces);

Folds make_folds(const study::FoldSource& source, const Grid& grid, std::uint64_t seed);

// Throws InputError unless there is one path, to an HDF5 file. `remedy` is for any other file.
const std::filesystem::path& only_hdf5_file(const std::vector<std::filesystem::path>& paths,
                                            std::string_view remedy);

}  // namespace marzipan::cli
