#include "console.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cerrno>
#include <cstdio>
#include <system_error>

namespace marzipan::cli {
namespace {

bool muted = false;

bool is_continuation(unsigned char byte) { return (byte & 0xC0) == 0x80; }

// The bytes in the first character of `text`, or 0 if it is a control character or not UTF-8.
std::size_t printable_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return lead >= 0x20 && lead != 0x7F ? 1 : 0;
  const std::size_t length = std::countl_one(lead);
  if (length < 2 || length > 4 || length > text.size()) return 0;
  const std::string_view rest = text.substr(1, length - 1);
  if (!std::ranges::all_of(rest, is_continuation)) return 0;

  char32_t code = lead & (0x7F >> length);
  for (const char byte : rest) code = code << 6 | (byte & 0x3F);
  // Anything lower is a C1 control character or an overlong spelling.
  const char32_t lowest = length == 2 ? 0xA0 : length == 3 ? 0x800 : 0x10000;
  return code >= lowest ? length : 0;
}

}  // namespace

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const std::size_t length = printable_length(text);
    shown += length > 0 ? std::string(text.substr(0, length))
                        : fmt::format("\\x{:02x}", static_cast<unsigned char>(text.front()));
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return shown;
}

void mute_console() { muted = true; }

void print_result(std::string_view text) {
  if (muted) return;
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
  }
}

void print_table(const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i)
      widths[i] = std::max(widths[i], printable(row[i]).size());
  }
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i)
      line += fmt::format("{:<{}}", printable(row[i]), widths[i] + 2);
    print_result(line.substr(0, line.find_last_not_of(' ') + 1) + '\n');
  }
}

void print_line(std::string_view text) {
  if (!muted) std::fputs((printable(text) + '\n').c_str(), stderr);
}

void print_note(std::string_view text) { print_line(fmt::format("note: {}", text)); }
void print_warning(std::string_view text) { print_line(fmt::format("warning: {}", text)); }
void print_error(std::string_view text) { print_line(fmt::format("error: {}", text)); }

}  // namespace marzipan::cli
