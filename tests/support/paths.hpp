#pragma once

#include <filesystem>

namespace marzipan::testing {

inline std::filesystem::path source_dir() { return MARZIPAN_SOURCE_DIR; }

// Real data that a clone does not have. Only TEST_SUITE("real-data") may read it.
inline std::filesystem::path shared_dir() { return source_dir().parent_path() / "shared"; }

}  // namespace marzipan::testing
