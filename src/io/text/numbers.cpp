#include "io/text/numbers.hpp"

#include <algorithm>
#include <charconv>
#include <string>

#include "io/text/text.hpp"

namespace marzipan::io {
namespace {

bool take(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

// Each of these moves a part of the number from `text` to `plain`, spelt as in C.

void take_sign(std::string_view& text, std::string& plain) {
  if (take(text, "-") || take(text, "\u2212")) {
    plain += '-';
  } else {
    take(text, "+");
  }
}

std::size_t take_digits(std::string_view& text, std::string& plain) {
  const std::size_t count = std::ranges::find_if_not(text, is_digit) - text.begin();
  plain += text.substr(0, count);
  text.remove_prefix(count);
  return count;
}

// False unless all groups but the first have three digits.
bool take_whole_part(std::string_view& text, std::string& plain, char decimal_mark) {
  const bool starts_with_zero = text.starts_with('0');
  const std::size_t first = take_digits(text, plain);
  if (first == 0 || first > 3 || starts_with_zero) return true;
  while (take(text, decimal_mark == '.' ? "," : ".") || take(text, "'") || take(text, "\u2019") ||
         (leading_space(text) > 0 && take(text, text.substr(0, leading_space(text))))) {
    if (take_digits(text, plain) != 3) return false;
    if (text.starts_with('e') || text.starts_with('E')) return false;  // 1.234e5 has no thousands
  }
  return true;
}

}  // namespace

std::optional<double> try_number(std::string_view text, char decimal_mark) {
  text = trim_spaces(text);
  std::string plain;
  take_sign(text, plain);
  if (!take_whole_part(text, plain, decimal_mark)) return std::nullopt;
  if (take(text, {&decimal_mark, 1})) take_digits(text, plain += '.');
  if (take(text, "e") || take(text, "E")) {
    take_sign(text, plain += 'e');
    take_digits(text, plain);
  }
  double value = 0;
  const char* const end = plain.data() + plain.size();
  const auto [stop, error] = std::from_chars(plain.data(), end, value);
  return text.empty() && error == std::errc() && stop == end ? std::optional(value) : std::nullopt;
}

bool is_number(std::string_view text) { return try_number(text, '.') || try_number(text, ','); }

bool is_missing(std::string_view text) {
  return is_one_of(trim_spaces(text),
                   {"", ".", "NA", "NaN", "N/A", "#N/A", "n.a.", "<NA>", "null", ":", "..", "...",
                    "\u2026", "Not Applicable", "Not Available", "Suppressed", "Missing"});
}

}  // namespace marzipan::io
