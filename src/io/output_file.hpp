#pragma once

#include <cstdio>
#include <filesystem>
#include <string_view>

namespace marzipan::io {

// A file that appears whole or not at all. Bytes go to a temporary file in the same folder, which
// commit() syncs and renames; without that, it is removed. An empty path means standard output.
// Every failure throws std::system_error.
class OutputFile {
 public:
  explicit OutputFile(const std::filesystem::path& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes);
  void commit();

 private:
  void open_temporary();
  void check(bool succeeded) const;

  std::filesystem::path target_;
  std::filesystem::path temporary_;
  std::FILE* stream_ = stdout;
};

// Whether fsync() has just failed only because the file system has no such thing.
bool cannot_sync();

}  // namespace marzipan::io
