#pragma once

// Plain text for a terminal.

#include <string>
#include <string_view>
#include <vector>

namespace marzipan::report {

using Words = std::vector<std::string>;

// Control characters and bytes that are not UTF-8 become \xNN, so that no name in a file can give
// orders to the terminal.
std::string printable(std::string_view text);

// "0.25 s", "42 s", "3 min 5 s", "2 h 10 min"
std::string duration_text(double seconds);

// Printable lines.
struct Text {
  void line(std::string_view text = {}) { lines.push_back(printable(text)); }

  // An indented title and its items, with commas between, wrapped to 80 columns; if there are any.
  void row(std::string_view title, const Words& items);

  // In aligned columns.
  void table(const std::vector<Words>& rows);

  Words lines;
};

}  // namespace marzipan::report
