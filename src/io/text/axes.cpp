#include "io/text/axes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <initializer_list>

#include "io/text/text.hpp"

namespace marzipan::io {
namespace {

// Takes a label apart from left to right, passing over the blanks between its parts.
class Label {
 public:
  explicit Label(std::string_view text) : rest_(trim(text)) {}

  bool is_spent() const { return rest_.empty(); }

  // Takes the first of `words` that stands next, in any letter case.
  bool take(std::initializer_list<std::string_view> words) {
    const auto* const found = std::ranges::find_if(words, [&](std::string_view word) {
      return same_ignoring_case(rest_.substr(0, word.size()), word);
    });
    if (found != words.end()) advance(found->size());
    return found != words.end();
  }

  std::optional<int> take_number(int largest) {
    unsigned value = 0;
    const auto [stop, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (error != std::errc() || value > static_cast<unsigned>(largest)) return std::nullopt;
    advance(stop - rest_.data());
    // A column of reals gives 1950.0 or 1950,00; but 1.000 may be a thousand.
    for (const std::string_view zeros : {".0", ",0", ".00", ",00"}) {
      if (rest_ == zeros) rest_ = {};
    }
    return static_cast<int>(value);
  }

  // One number, or two with a hyphen, an en dash, an em dash or "to" between them.
  std::optional<Range> take_range(int largest) {
    const std::optional<int> first = take_number(largest);
    if (!first) return std::nullopt;
    if (!take({"-", "\u2013", "\u2014", "to"})) return Range{*first, *first};
    const std::optional<int> last = take_number(largest);
    if (!last || *last < *first) return std::nullopt;
    return Range{*first, *last};
  }

  void skip_unit() { take({"years", "year", "yrs", "yr"}); }

 private:
  void advance(std::size_t length) { rest_ = trim(rest_.substr(length)); }

  std::string_view rest_;
};

// Nearly every label is bare digits, so those are tried first.
std::optional<int> bare_number(std::string_view text, int largest) {
  int value = 0;
  for (const char c : text) {
    if (c < '0' || c > '9' || value > largest) return std::nullopt;
    value = 10 * value + (c - '0');
  }
  return text.empty() || value > largest ? std::nullopt : std::optional(value);
}

std::optional<Age> take_age(Label& label) {
  if (label.take({"<", "under", "less than"})) {
    const std::optional<int> bound = label.take_number(kOldestAge);
    if (!bound || *bound == 0) return std::nullopt;
    return Age{.lower = 0, .width = *bound};
  }
  const bool is_floor = label.take({">=", "\u2265"});
  const bool is_r_name = label.take({"x"});  // R makes X5 of 5, and X110. of 110+
  const std::optional<Range> ages = label.take_range(kOldestAge);
  if (!ages) return std::nullopt;
  label.skip_unit();
  const bool is_open = is_floor || (is_r_name && label.take({"."})) ||
                       label.take({"+", "plus", "and over", "& over", "or over", "and older",
                                   "or older", "and above", "or more"});
  if (is_open && ages->size() > 1) return std::nullopt;
  return Age{.lower = ages->first, .is_open = is_open, .width = ages->size()};
}

}  // namespace

std::optional<Age> try_age(std::string_view text) {
  if (const std::optional<int> age = bare_number(text, kOldestAge)) return Age{.lower = *age};
  Label label(text);
  label.take({"ages", "aged", "age"});
  const std::optional<Age> age = take_age(label);
  label.skip_unit();
  return label.is_spent() ? age : std::nullopt;
}

std::optional<Range> try_year(std::string_view text) {
  if (const std::optional<int> year = bare_number(text, kLastYear)) return Range{*year, *year};
  Label label(text);
  label.take({"x"});
  const std::optional<Range> years = label.take_range(kLastYear);
  return label.is_spent() ? years : std::nullopt;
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
  if (age.width > 1) row.reject(column, "is a group; give single ages");
  return age.lower;
}

int parse_single_year(const Rows& row, std::size_t column) {
  const Range years = parse_year(row, column);
  if (years.size() > 1) row.reject(column, "is a group; give single years");
  return years.first;
}

}  // namespace marzipan::io
