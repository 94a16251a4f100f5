#include "io/text_file.hpp"

#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <string>
#include <system_error>
#include <utility>

#include "marzipan/error.hpp"

namespace marzipan::io {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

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

void hold(TextFile& file, std::string text) {
  auto held = std::make_shared<const std::string>(std::move(text));
  file.text = *held;
  file.storage = std::move(held);
}

// Copying a file into fresh memory can cost more than parsing it, so it is mapped where possible.
bool try_to_map(TextFile& file, std::FILE* stream) {
  struct stat status {};
  if (fstat(fileno(stream), &status) != 0 || !S_ISREG(status.st_mode)) return false;
  const std::size_t size = status.st_size;
  void* const start = mmap(nullptr, size, PROT_READ, MAP_PRIVATE | MAP_POPULATE, fileno(stream), 0);
  if (start == MAP_FAILED) return false;
  file.storage.reset(start, [size](void* mapping) { munmap(mapping, size); });
  file.text = {static_cast<const char*>(start), size};
  return true;
}

void read_bytes(TextFile& file) {
  const auto close = [](std::FILE* open) { static_cast<void>(std::fclose(open)); };
  const std::unique_ptr<std::FILE, decltype(close)> stream(std::fopen(file.path.c_str(), "rb"));
  if (!stream) fail_to_read(file);
  if (try_to_map(file, stream.get())) return;

  std::string text;
  std::array<char, BUFSIZ> block{};
  while (const std::size_t size = std::fread(block.data(), 1, block.size(), stream.get())) {
    text.append(block.data(), size);
    if (std::string_view(block.data(), size).find('\0') != kNowhere) break;  // not text
  }
  if (std::ferror(stream.get()) != 0) fail_to_read(file);
  hold(file, std::move(text));
}

// Some spreadsheets on the Mac end lines with a carriage return alone.
void mend_line_ends(TextFile& file) {
  if (file.text.find('\n') != kNowhere) return;
  std::string text(file.text);
  std::ranges::replace(text, '\r', '\n');
  hold(file, std::move(text));
}

void check_is_text(const TextFile& file) {
  for (const auto& [signature, problem] : kForeign) {
    if (file.text.starts_with(signature)) file.fail(problem);
  }
  if (file.text.find('\0') != kNowhere) {
    file.fail("this is not plain text; give HMD 1x1 files or a CSV file");
  }
  if (file.text.find_first_not_of(" \t\r\n") == kNowhere) {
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

TextFile load_text(const std::filesystem::path& path, const ReadOptions& options) {
  constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";
  TextFile file{.path = path, .decimal_mark = options.decimal_mark};
  read_bytes(file);
  if (file.text.starts_with(kByteOrderMark)) file.text.remove_prefix(kByteOrderMark.size());
  check_is_text(file);
  mend_line_ends(file);
  return file;
}

}  // namespace marzipan::io
