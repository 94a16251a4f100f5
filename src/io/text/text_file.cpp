#include "io/text/text_file.hpp"

#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <map>
#include <system_error>
#include <utility>

#include "core/platform.hpp"
#include "io/archives/gzip.hpp"
#include "io/text/dialect.hpp"
#include "io/text/encoding.hpp"
#include "io/text/foreign.hpp"
#include "io/text/text.hpp"
#include "marzipan/error.hpp"

namespace marzipan::io {
namespace {

std::optional<std::map<std::filesystem::path, TextFile>>& remembered_pipes() {
  thread_local std::optional<std::map<std::filesystem::path, TextFile>> pipes;
  return pipes;
}

[[noreturn]] void fail_to_read(const TextFile& file) {
  const std::string cause = std::generic_category().message(errno);
  file.fail(fmt::format("cannot be read ({}); check the path and its permissions", cause));
}

void check_size(const TextFile& file, std::size_t size) {
  if (size <= kLargestFile) return;
  file.fail(fmt::format("the file is over the limit of {} GiB for text; split it by population",
                        kLargestFile >> 30));
}

// Copying a file into fresh memory can cost more than parsing it, so it is mapped where possible.
bool try_to_map(TextFile& file, std::FILE* stream) {
  struct stat status {};
  if (fstat(fileno(stream), &status) != 0 || !S_ISREG(status.st_mode)) return false;
  const std::size_t size = status.st_size;
  check_size(file, size);
  void* const start = platform::map_file(fileno(stream), size);
  if (start == nullptr) return false;
  file.storage.reset(start, [size](void* mapping) { munmap(mapping, size); });
  file.text = {static_cast<const char*>(start), size};
  return true;
}

void read_bytes(TextFile& file) {
  constexpr std::string_view kNeverInText("\0\0\0\0\0\0\0\0", 8);
  const auto close = [](std::FILE* open) { static_cast<void>(std::fclose(open)); };
  const std::unique_ptr<std::FILE, decltype(close)> stream(std::fopen(file.path.c_str(), "rb"));
  if (!stream) fail_to_read(file);
  if (try_to_map(file, stream.get())) return;

  std::string text;
  std::array<char, BUFSIZ> block{};
  while (const std::size_t size = std::fread(block.data(), 1, block.size(), stream.get())) {
    check_size(file, text.size() + size);
    text.append(block.data(), size);
    const bool is_packed = text.starts_with("PK") || text.starts_with("\x1f\x8b");
    if (!is_packed && std::string_view(block.data(), size).find(kNeverInText) != kNowhere) break;
  }
  if (std::ferror(stream.get()) != 0) fail_to_read(file);
  file.hold(std::move(text));
}

// Some spreadsheets on the Mac end lines with a carriage return alone, and DOS ends a file with ^Z.
void mend_line_ends(TextFile& file) {
  if (file.text.ends_with('\x1a')) file.text.remove_suffix(1);
  if (trim(file.text.substr(0, file.text.find('\n'))).find('\r') == kNowhere) return;
  std::string text(file.text);
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] != '\n') text[i] = '\n';
  }
  file.hold(std::move(text));
}

void check_line_lengths(const TextFile& file) {
  for (std::size_t start = 0; file.text.size() - start > kLongestLine;) {
    const std::size_t last_end = file.text.substr(start, kLongestLine + 1).rfind('\n');
    if (last_end == kNowhere) {
      file.fail(std::ranges::count(file.text.substr(0, start), '\n') + 1,
                fmt::format("the line is over the limit of {} MiB; give a table with one row on "
                            "each line",
                            kLongestLine >> 20));
    }
    start += last_end + 1;
  }
}

// Excel names the separator in a first line such as "sep=;". The line end stays, to be counted.
void settle_separator(TextFile& file) {
  const std::string_view first = file.text.substr(0, file.text.find('\n'));
  const std::string_view hint = trim(first, "\"\r");
  if (hint.size() == 5 && same_ignoring_case(hint.substr(0, 4), "sep=")) {
    file.separator = hint.back();
    file.text.remove_prefix(first.size());
  } else {
    file.separator = find_separator(file.text);
  }
}

// Eurostat's bulk files join their keys with commas in the first column, whose header ends in the
// name of what runs across, as in "sex,age,geo\TIME_PERIOD".
void part_joined_keys(TextFile& file) {
  const std::string_view corner = file.text.substr(0, file.text.find_first_of("\t\n"));
  const std::size_t slash = corner.find('\\');
  if (slash == kNowhere || corner.find(',') > slash ||
      !file.text.substr(corner.size()).starts_with('\t'))
    return;
  std::string text = std::string(corner.substr(0, slash)).append(file.text.substr(corner.size()));
  bool is_in_keys = true;
  for (char& c : text) {
    if (c == '\t' || c == '\n') is_in_keys = c == '\n';
    if (c == ',' && is_in_keys) c = '\t';
  }
  file.hold(std::move(text));
  file.separator = '\t';
}

}  // namespace

void TextFile::hold(std::string new_text) {
  auto held = std::make_shared<const std::string>(std::move(new_text));
  text = *held;
  storage = std::move(held);
}

void TextFile::fail(std::string_view problem) const {
  throw InputError(fmt::format("{}: {}", path.string(), problem));
}

void TextFile::fail(std::size_t line, std::string_view problem) const {
  throw InputError(fmt::format("{}, line {}: {}", path.string(), line, problem));
}

PipeMemory::PipeMemory() { remembered_pipes().emplace(); }
PipeMemory::~PipeMemory() { remembered_pipes().reset(); }

TextFile load_bytes(const std::filesystem::path& path) {
  auto& pipes = remembered_pipes();
  if (pipes && pipes->contains(path)) return pipes->at(path);
  TextFile file{.path = path};
  read_bytes(file);
  if (std::error_code absent; pipes && !std::filesystem::is_regular_file(path, absent))
    pipes->emplace(path, file);
  return file;
}

TextFile as_text(TextFile bytes, const ReadOptions& options) {
  TextFile file = is_gzip(bytes) ? gunzip(bytes) : std::move(bytes);
  file.decimal_mark = options.decimal_mark;
  refuse_binary_formats(file);
  decode(file, options.encoding);
  mend_line_ends(file);
  refuse_other_text(file);
  check_line_lengths(file);
  settle_separator(file);
  part_joined_keys(file);
  return file;
}

TextFile load_text(const std::filesystem::path& path, const ReadOptions& options) {
  return as_text(load_bytes(path), options);
}

}  // namespace marzipan::io
