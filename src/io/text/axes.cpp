#include "io/text/axes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <vector>

#include "io/text/numbers.hpp"
#include "io/text/text.hpp"
#include "io/text/words.hpp"

namespace marzipan::io {
namespace {

// Nearly every label is bare digits, so those are tried first.
std::optional<int> bare_number(std::string_view text, int largest) {
  int value = 0;
  for (const char c : text) {
    if (c < '0' || c > '9' || value > largest) return std::nullopt;
    value = 10 * value + (c - '0');
  }
  return text.empty() || value > largest ? std::nullopt : std::optional(value);
}

// A label's numbers, and the text before, between and after them.
struct Label {
  std::vector<int> numbers;
  std::vector<std::string> texts{""};
};

std::optional<Label> take_apart(std::string_view text, int largest) {
  constexpr std::size_t kLongest = 80;
  if (text.size() > kLongest) return std::nullopt;
  // A column of reals gives 1950.0 or 1950,00; but 1.000 may be a thousand.
  for (const std::string_view zeros : {".0", ",0", ".00", ",00"}) {
    if (text.ends_with(zeros) && bare_number(text.substr(0, text.size() - zeros.size()), largest))
      text.remove_suffix(zeros.size());
  }
  Label label;
  const std::string plain = folded(text);
  for (auto at = plain.begin(); at != plain.end();) {
    const auto end = std::find_if_not(at, plain.end(), is_digit);
    if (end == at) {
      label.texts.back() += *at++;
      continue;
    }
    const std::optional<int> number = bare_number({at, end}, largest);
    if (!number) return std::nullopt;
    label.numbers.push_back(*number);
    label.texts.emplace_back();
    at = end;
  }
  return label;
}

// Its words and signs, less those such as "years" and "and", which any part of an age may have.
std::string essence(std::string_view text) {
  const auto is_letter = [](char c) {
    return ('a' <= c && c <= 'z') || c == '/' || (c & 0x80) != 0;
  };
  std::string kept;
  while (!(text = trim(text, " _")).empty()) {
    if (text.size() > 1 && text[0] == '-' && text[1] != '<' && is_letter(text[1]) &&
        means(Meaning::age_filler, text.substr(1)))
      break;  // as in "5-jahrige"
    const std::size_t size = std::ranges::find_if_not(text, is_letter) - text.begin();
    const std::string_view word = text.substr(0, std::max<std::size_t>(size, 1));
    if (!means(Meaning::age_filler, word)) kept.append(kept.empty() ? "" : " ").append(word);
    text.remove_prefix(word.size());
  }
  return kept;
}

std::optional<Age> age_from(const Label& label) {
  const int first = label.numbers.front();
  const std::string before = essence(label.texts.front());
  const std::string after = essence(label.texts.back());
  const bool is_r_name = before == "x";  // R makes X5 of 5, and X110. of 110+
  const bool is_plain = before.empty() || is_r_name;
  if (label.numbers.size() == 2) {
    const std::string between = essence(label.texts[1]);
    const bool is_short = means(Meaning::short_of, between);
    const int width = label.numbers[1] - first + (is_short ? 0 : 1);
    if (!is_plain || !after.empty() || width < 1 || !(is_short || means(Meaning::through, between)))
      return std::nullopt;
    return Age{.lower = first, .width = width};
  }
  if (after.empty() && first > 0 && means(Meaning::under, before)) return Age{.width = first};
  // The German "alter" is both "age" and "older".
  const bool says_open = means(Meaning::and_over, after) || (is_r_name && after == ".") ||
                         (after.empty() && label.texts.back().ends_with(" alter"));
  if (is_plain && (says_open || after.empty())) return Age{.lower = first, .is_open = says_open};
  if (after.empty() && means(Meaning::at_least, before))
    return Age{.lower = first, .is_open = true};
  return std::nullopt;
}

// "2019-12-31", "31.12.2019" or "1/1/2019", for the first or last day of a year or for its middle.
std::optional<int> year_of_date(const Label& label) {
  const bool has_form = label.texts[0].empty() && label.texts[3].empty() &&
                        label.texts[1] == label.texts[2] &&
                        is_one_of(label.texts[1], {"-", ".", "/"});
  std::vector<int> parts = label.numbers;
  std::ranges::sort(parts);
  using Day = std::pair<int, int>;
  const Day day{parts[0], parts[1]};
  const bool is_usual =
      day == Day{1, 1} || day == Day{12, 31} || day == Day{6, 30} || day == Day{1, 7};
  return has_form && is_usual && parts[2] >= 1000 ? std::optional(parts[2]) : std::nullopt;
}

}  // namespace

std::optional<Age> try_age(std::string_view text) {
  if (const std::optional<int> age = bare_number(text, kOldestAge)) return Age{.lower = *age};
  if (means(Meaning::infant, text)) return Age{};
  if (means(Meaning::open_class, text)) return Age{.lower = kUnstatedAge, .is_open = true};
  if (std::ranges::none_of(text, is_digit)) return std::nullopt;
  const std::optional<Label> label = take_apart(without_mark(text), kOldestAge);
  if (!label || label->numbers.empty() || label->numbers.size() > 2) return std::nullopt;
  return age_from(*label);
}

std::optional<Range> try_year(std::string_view text) {
  if (const std::optional<int> year = bare_number(text, kLastYear)) return Range{*year, *year};
  if (std::ranges::none_of(text, is_digit)) return std::nullopt;
  const std::optional<Label> label = take_apart(without_mark(text), kLastYear);
  if (!label || label->numbers.empty() || label->numbers.size() > 3) return std::nullopt;
  if (label->numbers.size() == 3) {
    const std::optional<int> year = year_of_date(*label);
    return year ? std::optional(Range{*year, *year}) : std::nullopt;
  }
  const Range years{label->numbers.front(), label->numbers.back()};
  const bool is_joined = label->numbers.size() == 1 || means(Meaning::through, label->texts[1]);
  if (!is_one_of(trim(label->texts.front()), {"", "x"}) || !trim(label->texts.back()).empty() ||
      !is_joined || years.size() < 1)
    return std::nullopt;
  return years;
}

bool is_calendar_year(std::string_view text) {
  const std::optional<Range> years = try_year(text);
  return years && 1000 <= years->first && years->last < 3000;
}

bool is_human_age(std::string_view text) {
  const std::optional<Age> age = try_age(text);
  return age && age->lower <= 200;
}

Age parse_age(const Rows& row, std::size_t column) {
  if (const std::optional<Age> age = try_age(row[column])) return *age;
  row.reject(column, fmt::format("is not a whole number from 0 to {}, nor a group such as 1-4 or "
                                 "85+; correct it",
                                 kOldestAge));
}

Range parse_year(const Rows& row, std::size_t column) {
  if (const std::optional<Range> years = try_year(row[column])) return *years;
  row.reject(column, fmt::format("is not a whole number from 0 to {}, nor a group such as "
                                 "1990-1994; correct it",
                                 kLastYear));
}

int parse_single_age(const Rows& row, std::size_t column) {
  const Age age = parse_age(row, column);
  if (age.width > 1 || age.lower == kUnstatedAge)
    row.reject(column, "is a group; give single ages");
  return age.lower;
}

int parse_single_year(const Rows& row, std::size_t column) {
  const Range years = parse_year(row, column);
  if (years.size() > 1) row.reject(column, "is a group; give single years");
  return years.first;
}

}  // namespace marzipan::io
