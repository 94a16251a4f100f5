#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "marzipan/dataset.hpp"

namespace marzipan::io {

// One input: a file or a folder, or what R or Python holds in memory. Of that, the path is only a
// name for messages.
struct Source {
  std::filesystem::path path;
  std::shared_ptr<const std::string> table = {};  // as CSV in UTF-8, with a decimal point
  std::shared_ptr<const Dataset> dataset = {};

  bool is_file() const { return table == nullptr && dataset == nullptr; }
};

using Sources = std::vector<Source>;

inline Sources sources_at(const std::vector<std::filesystem::path>& paths) {
  Sources sources;
  for (const std::filesystem::path& path : paths) sources.push_back({path});
  return sources;
}

}  // namespace marzipan::io
