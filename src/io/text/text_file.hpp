#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "marzipan/read.hpp"

namespace marzipan::io {

inline constexpr std::size_t kLargestFile = std::size_t{1} << 30;  // bytes
inline constexpr std::size_t kLongestLine = std::size_t{1} << 20;

// The whole of a text file, as UTF-8 with no byte-order mark and with lines that end in LF or CRLF.
// Every text reader starts from one, and walks through it with Rows.
struct TextFile {
  std::filesystem::path path;
  std::string_view text = {};
  std::shared_ptr<const void> storage = {};  // keeps `text` alive
  char separator = ',';                      // a space stands for any run of blanks
  std::optional<char> decimal_mark = {};     // if the user gave one
  bool encoding_is_guessed = false;          // not Unicode, and so taken for Windows-1252

  // Of a workbook's sheet.
  bool is_sheet = false;
  std::string sheet_name = {};
  Range years = {0, 0};  // for a table that has none of its own

  void hold(std::string new_text);

  // Throw InputError, with the file's name before `problem`.
  [[noreturn]] void fail(std::string_view problem) const;
  [[noreturn]] void fail(std::size_t line, std::string_view problem) const;
};

// A pipe cannot be read twice, so while one of these lives, its thread keeps what it reads from
// any.
class PipeMemory {
 public:
  PipeMemory();
  ~PipeMemory();
  PipeMemory(const PipeMemory&) = delete;
  PipeMemory& operator=(const PipeMemory&) = delete;
};

// Throws InputError if the file is missing, unreadable, empty, too large or not text.
TextFile load_text(const std::filesystem::path& path, const ReadOptions& options = {});

// The two halves of that. In between, `text` is the bytes as they are.
TextFile load_bytes(const std::filesystem::path& path);
TextFile as_text(TextFile bytes, const ReadOptions& options);

}  // namespace marzipan::io
