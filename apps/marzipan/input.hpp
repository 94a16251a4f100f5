// What a command reads: its flags, and the surfaces that they select.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "command.hpp"
#include "marzipan/read.hpp"

namespace marzipan::cli {

struct InputOptions {
  std::vector<std::filesystem::path> paths;
  ReadOptions read;
  std::optional<Range> ages;
  std::optional<Range> years;
};

FlagGroup input_flags(InputOptions& options);

// Reads the inputs and cuts every surface to its window, so that a bad range is refused before any
// fit. Prints the readers' notes.
Input load(const InputOptions& options);

}  // namespace marzipan::cli
