#pragma once

#include <functional>

#include "io/text/text_file.hpp"

namespace marzipan::io {

// Where the texts of an input go, one at a time.
struct TextSink {
  // `code` is the population's, by the file's name. A text that `may_be_prose` was not asked for by
  // name, and is one of several.
  std::function<void(TextFile text, const std::string& code, bool may_be_prose)> take;

  // Whether an HMD file with this code is worth unpacking, among files that have these.
  std::function<bool(const std::string& code, const std::vector<std::string>& codes)> wants;
};

// The file itself, the chosen sheets of a workbook, or the chosen members of a zip archive. Of an
// HMD download, those are the files that would be taken from a folder.
void unpack(const std::filesystem::path& path, const ReadOptions& options, const TextSink& sink);

}  // namespace marzipan::io
