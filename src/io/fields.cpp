#include "io/fields.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <initializer_list>
#include <optional>

#include "io/text.hpp"

namespace marzipan::io {
namespace {

template <class Number>
inline std::optional<Number> to_number(std::string_view text) {
  Number value{};
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  return error == std::errc() && stop == end ? std::optional(value) : std::nullopt;
}

bool is_one_of(std::string_view text, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words, [&](auto word) { return same_ignoring_case(text, word); });
}

// As in "1-4" or "1990-1994".
bool is_group(std::string_view text) {
  const std::size_t dash = text.find('-', 1);
  return dash != std::string_view::npos && to_number<int>(text.substr(0, dash)) &&
         to_number<int>(text.substr(dash + 1));
}

// `text` is the field, less any mark that the caller has taken off.
int whole_number(const Rows& row, std::size_t column, std::string_view text, int largest) {
  if (text.ends_with(".0")) text.remove_suffix(2);  // as pandas writes a column of reals
  const std::optional<int> value = to_number<int>(text);
  if (value && 0 <= *value && *value <= largest) return *value;
  if (is_group(text)) row.reject(column, "is a group; give single ages and single years (1x1)");
  row.reject(column, fmt::format("is not a whole number from 0 to {}; correct it", largest));
}

}  // namespace

int parse_whole_number(const Rows& row, std::size_t column, int largest) {
  return whole_number(row, column, row[column], largest);
}

double parse_amount(const Rows& row, std::size_t column) {
  const std::optional<double> value = to_number<double>(row[column]);
  if (value && std::isfinite(*value)) {
    if (*value < 0) row.reject(column, "is negative; give 0 or more, or NA if it is not known");
    return *value;
  }
  if (is_one_of(row[column], {".", "", "NA", "NaN"})) return kMissing;
  row.reject(column, "is not a finite number; correct it, or write NA if it is not known");
}

Sex parse_sex(const Rows& row, std::size_t column) {
  const std::string_view text = row[column];
  if (is_one_of(text, {"female", "f", "females"})) return Sex::female;
  if (is_one_of(text, {"male", "m", "males"})) return Sex::male;
  if (is_one_of(text, {"total", "both"})) return Sex::total;
  if (text.empty()) return Sex::unstated;
  row.reject(column, "is not a known sex; write female, male or total");
}

bool parse_flag(const Rows& row, std::size_t column) {
  if (is_one_of(row[column], {"0", "false", ""})) return false;
  if (is_one_of(row[column], {"1", "true"})) return true;
  row.reject(column, "is neither true nor false; write 1 or 0");
}

}  // namespace marzipan::io
