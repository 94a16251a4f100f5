#include "io/text/numbers.hpp"

#include <algorithm>
#include <charconv>
#include <string>

#include "io/text/text.hpp"
#include "io/text/words.hpp"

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

// Eurostat's letters, which others use too. None of them, unlike k and m, is a multiplier.
bool is_flag(std::string_view text) {
  const bool is_letters = !text.empty() && text.size() <= 3 &&
                          text.find_first_not_of("bcdefnprsuzEFPR") == std::string_view::npos;
  return is_letters || means(Meaning::provisional, text);
}

bool is_footnote(std::string_view text) {
  if (same_ignoring_case(text.substr(0, 4), "note")) text = trim(text.substr(4));
  return !text.empty() && text.size() <= 2 && std::ranges::all_of(text, is_digit);
}

}  // namespace

std::string_view without_mark(std::string_view text) {
  text = trim_spaces(text);
  if (text.empty() || is_digit(text.back())) return text;
  std::string_view rest = text;
  if (text.ends_with(')') || text.ends_with(']')) {
    const std::size_t open = text.rfind(text.ends_with(')') ? '(' : '[');
    if (open == std::string_view::npos) return text;
    const std::string_view inside = text.substr(open + 1, text.size() - open - 2);
    if (is_flag(inside) || is_footnote(inside)) rest = text.substr(0, open);
  } else if (text.ends_with('*')) {
    rest = text.substr(0, text.find_last_not_of('*') + 1);
  } else if (text.ends_with("\u2020")) {
    rest.remove_suffix(std::string_view("\u2020").size());
  } else if (const std::size_t gap = text.rfind(' ');
             gap != std::string_view::npos && is_flag(text.substr(gap + 1))) {
    rest = text.substr(0, gap);
  } else if (text.size() > 1 && is_digit(text[text.size() - 2]) &&
             is_one_of(text.substr(text.size() - 1), {"p", "r"})) {
    rest.remove_suffix(1);
  }
  return rest.empty() ? text : trim_spaces(rest);
}

bool is_marked_number(std::string_view text) { return is_number(without_mark(text)); }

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
  return is_one_of(without_mark(text),
                   {"", ".", "NA", "NaN", "N/A", "#N/A", "n.a.", "<NA>", "null", ":", "..", "...",
                    "\u2026", "Not Applicable", "Not Available", "Suppressed", "Missing"});
}

}  // namespace marzipan::io
