#pragma once

// A file that only grows, a line at a time. Each line starts with the CRC-32 of the rest, so one
// that a crash tore or a disk spoilt is known for what it is.

#include <chrono>
#include <filesystem>
#include <string>
#include <vector>

namespace marzipan::study {

struct LoggedLines {
  std::vector<std::string> whole;
  std::size_t spoilt = 0;
};

// Empty if there is no such file.
LoggedLines read_lines(const std::filesystem::path& path);

// Every failure throws std::system_error.
class LineLog {
 public:
  // Makes the file if need be.
  explicit LineLog(std::filesystem::path path);
  ~LineLog();
  LineLog(const LineLog&) = delete;
  LineLog& operator=(const LineLog&) = delete;

  enum class Lock { held, refused, unsupported };

  // Held until this is destroyed or the process dies, however it dies.
  Lock lock(bool shared) const;

  // The line outlives the process at once, and a loss of power within a second or so.
  void append(const std::string& line);

  void clear();

 private:
  void check(bool succeeded) const;
  bool ends_in_mid_line() const;

  std::filesystem::path path_;
  int descriptor_;
  std::chrono::steady_clock::time_point synced_at_;
};

}  // namespace marzipan::study
