#include "io/text_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "marzipan/error.hpp"

namespace marzipan::io {
namespace {

struct Foreign {
  std::string_view signature;
  std::string_view problem;
};

constexpr std::array kForeign{
    Foreign{"\x89HDF", "this is an HDF5 file; give HMD 1x1 files or a CSV file"},
    Foreign{"PK\x03\x04", "this is a zip or a workbook; unpack it, or save the sheet as CSV"},
    Foreign{"\x1f\x8b", "this is a gzip file; unpack it first"},
    Foreign{"\xff\xfe", "this is UTF-16 text; save it as UTF-8"},
    Foreign{"\xfe\xff", "this is UTF-16 text; save it as UTF-8"},
};

[[noreturn]] void fail_to_read(const TextFile& file) {
  const std::string cause = std::generic_category().message(errno);
  file.fail(fmt::format("cannot be read ({}); check the path and its permissions", cause));
}

void read_bytes(TextFile& file) {
  const auto close = [](std::FILE* open) { static_cast<void>(std::fclose(open)); };
  const std::unique_ptr<std::FILE, decltype(close)> stream(std::fopen(file.path.c_str(), "rb"));
  if (!stream) fail_to_read(file);

  // A byte to spare shows the end in one call. A pipe has no size, so the room doubles instead.
  std::error_code no_size;
  const std::size_t size = std::filesystem::file_size(file.path, no_size);
  std::size_t filled = 0;
  for (std::size_t room = no_size ? BUFSIZ : size + 1; filled == file.text.size(); room *= 2) {
    file.text.resize(room);
    filled += std::fread(&file.text[filled], 1, room - filled, stream.get());
  }
  if (std::ferror(stream.get()) != 0) fail_to_read(file);
  file.text.resize(filled);
}

void check_is_text(const TextFile& file) {
  for (const auto& [signature, problem] : kForeign) {
    if (file.text.starts_with(signature)) file.fail(problem);
  }
  if (file.text.find('\0') != std::string::npos) {
    file.fail("this is not plain text; give HMD 1x1 files or a CSV file");
  }
  if (file.text.find_first_not_of(" \t\r\n") == std::string::npos) {
    file.fail("the file is empty; download or export it again");
  }
}

}  // namespace

void TextFile::fail(std::string_view problem) const {
  throw InputError(fmt::format("{}: {}", path.string(), problem));
}

void TextFile::fail(std::size_t line, std::string_view problem) const {
  throw InputError(fmt::format("{}, line {}: {}", path.string(), line, problem));
}

TextFile load_text(const std::filesystem::path& path) {
  constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";
  TextFile file{.path = path, .text = {}};
  read_bytes(file);
  if (file.text.starts_with(kByteOrderMark)) file.text.erase(0, kByteOrderMark.size());
  if (file.text.find('\n') == std::string::npos) std::ranges::replace(file.text, '\r', '\n');
  check_is_text(file);
  return file;
}

}  // namespace marzipan::io
