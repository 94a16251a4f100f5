#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <string_view>

namespace marzipan::io {

// The whole of a text file, with no byte-order mark. Every text reader starts from one.
struct TextFile {
  std::filesystem::path path;
  std::string_view text;
  std::shared_ptr<const void> storage;  // keeps `text` alive

  // Throw InputError, with the file's name before `problem`.
  [[noreturn]] void fail(std::string_view problem) const;
  [[noreturn]] void fail(std::size_t line, std::string_view problem) const;
};

// Throws InputError if the file is missing, unreadable, empty or not text.
TextFile load_text(const std::filesystem::path& path);

}  // namespace marzipan::io
