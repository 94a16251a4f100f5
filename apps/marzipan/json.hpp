// --json. The JSON library is slow to compile, so commands hand over plain values.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "marzipan/smooth.hpp"

namespace marzipan::cli {

// A value that is already JSON.
struct JsonText {
  std::string text;
};

using JsonValue = std::variant<std::string_view, bool, int, std::size_t, double,
                               std::optional<double>, std::vector<int>, std::vector<double>,
                               std::vector<std::string>, Parameters, JsonText>;
using JsonFields = std::vector<std::pair<std::string_view, JsonValue>>;

std::string json_line(const JsonFields& fields);

// Each prints one object on one line.
void print_json(const JsonFields& fields);

// With the surface's name and window first.
void print_json(const Surface& surface, const JsonFields& fields);

// With the counts of its cells and the method as well.
void print_json(const Surface& surface, const std::vector<CellKind>& kind, const Settings& settings,
                const JsonFields& fields);

}  // namespace marzipan::cli
