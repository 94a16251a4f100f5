#include "report/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

namespace marzipan::report {
namespace {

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

std::string duration_text(double seconds) {
  const long whole = std::lround(seconds);
  if (whole < 10) return fmt::format("{:.2g} s", seconds);
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  return fmt::format("{} h {} min", whole / 3600, whole / 60 % 60);
}

void Text::row(std::string_view title, const Words& items) {
  constexpr std::size_t kWidth = 80;
  if (items.empty()) return;
  std::string text = fmt::format("  {:<9}{}", title, items.front());
  for (std::size_t i = 1; i < items.size(); ++i) {
    text += ',';
    if (text.size() + 1 + items[i].size() >= kWidth) {
      line(text);
      text = fmt::format("  {:<8}", "");
    }
    text += ' ' + items[i];
  }
  line(text);
}

void Text::table(const std::vector<Words>& rows) {
  std::vector<std::size_t> widths;
  for (const Words& cells : rows) {
    widths.resize(std::max(widths.size(), cells.size()));
    for (std::size_t i = 0; i < cells.size(); ++i)
      widths[i] = std::max(widths[i], printable(cells[i]).size());
  }
  for (const Words& cells : rows) {
    std::string text;
    for (std::size_t i = 0; i < cells.size(); ++i)
      text += fmt::format("{:<{}}", printable(cells[i]), widths[i] + 2);
    line(text.substr(0, text.find_last_not_of(' ') + 1));
  }
}

}  // namespace marzipan::report
