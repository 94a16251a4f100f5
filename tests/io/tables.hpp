#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "io/refusal.hpp"
#include "io/samples.hpp"
#include "support/temp_dir.hpp"

namespace marzipan::testing {

inline Input read_table_text(std::string_view text, const ReadOptions& options = {},
                             std::string_view name = "in.csv") {
  return read({TempDir().write(name, text)}, options);
}

inline Surface table_surface(std::string_view text, const ReadOptions& options = {},
                             std::string_view name = "in.csv") {
  const Input input = read_table_text(text, options, name);
  REQUIRE(input.surfaces.size() == 1);
  return input.surfaces.front();
}

inline void check_bad_table(std::string_view text, Words words, const ReadOptions& options = {},
                            std::string_view name = "in.csv") {
  check_refusal([&] { read_table_text(text, options, name); }, words);
}

inline bool is_noted(const Input& input, std::string_view words) {
  return std::ranges::any_of(
      input.notes, [&](const std::string& note) { return note.find(words) != std::string::npos; });
}

}  // namespace marzipan::testing
