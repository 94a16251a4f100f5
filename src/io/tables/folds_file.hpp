#pragma once

#include <filesystem>

#include "marzipan/cross_validate.hpp"

namespace marzipan::io {

// Reads a CSV file of year,age,fold. Rows outside the grid are passed over, and cells that the file
// does not list get fold 0.
Folds read_folds(const std::filesystem::path& path, const Grid& grid);

}  // namespace marzipan::io
