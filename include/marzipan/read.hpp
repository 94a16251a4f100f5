#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "marzipan/surface.hpp"

namespace marzipan {

struct ReadOptions {
  std::optional<std::string> population;  // a code or a name; by default, all
  std::vector<Sex> sexes;                 // by default, all that the input has
};

struct Input {
  std::vector<Surface> surfaces;             // by population, then female, male, total
  std::vector<std::filesystem::path> files;  // those that were read
  std::vector<std::string> notes;            // what the user should know, such as years left out
};

// Reads HMD country folders, HMD 1x1 files and tidy CSV files.
// Throws InputError, naming the file, line, value and remedy.
Input read(const std::vector<std::filesystem::path>& paths, const ReadOptions& options = {});

}  // namespace marzipan
