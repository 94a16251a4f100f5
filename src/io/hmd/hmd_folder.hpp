#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace marzipan::io {

struct FoundFile {
  std::filesystem::path path;
  std::string code;  // may be empty
};

// The best files of each population in a folder, or failing that in the folders below it, going by
// their names alone. Throws InputError if there are none.
std::vector<FoundFile> hmd_files_in(const std::filesystem::path& folder);

// The same among the members of an archive, which may have none.
std::vector<FoundFile> hmd_files_among(const std::vector<std::filesystem::path>& paths);

}  // namespace marzipan::io
