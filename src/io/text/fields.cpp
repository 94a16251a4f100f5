#include "io/text/fields.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>

#include "core/surface.hpp"
#include "io/text/numbers.hpp"
#include "io/text/text.hpp"
#include "io/text/words.hpp"

namespace marzipan::io {
namespace {

// As in 1.234, which is over a thousand where the decimal mark is a comma.
bool may_have_thousands(std::string_view text) {
  if (text.starts_with('-')) text.remove_prefix(1);
  return 5 <= text.size() && text.size() <= 7 && text[text.size() - 4] == '.' && text[0] != '0';
}

double parse_unusual(const Rows& row, std::size_t column) {
  const std::string_view text = without_mark(row[column]);
  if (is_missing(text)) return kMissing;
  if (text != trim_spaces(row[column])) row.count(Rows::Oddity::flagged, column);
  const std::optional<double> with_point = try_number(text, '.');
  const std::optional<double> with_comma = try_number(text, ',');
  if (!with_point && !with_comma) {
    row.reject(column, "is not a finite number; correct it, or write NA if it is not known");
  }
  if (with_point == with_comma) return *with_point;
  const bool has_point = row.decimal_mark(column) == '.';
  if (const std::optional<double> value = has_point ? with_point : with_comma) return *value;
  row.reject(column,
             fmt::format("is not a number with a decimal {}; correct it, or change [[decimal]]",
                         has_point ? "point" : "comma"));
}

}  // namespace

double parse_value(const Rows& row, std::size_t column) {
  const std::string_view text = row[column];
  const char* const end = text.data() + text.size();
  double value = 0;
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  const bool is_usual = error == std::errc() && stop == end && std::isfinite(value) &&
                        !may_have_thousands(text) && row.file().decimal_mark != ',';
  return is_usual ? value : parse_unusual(row, column);
}

std::optional<Range> try_withheld(const Rows& row, std::size_t column, Range suppressed) {
  const std::string_view text = trim_spaces(row[column]);
  const auto whole = [](std::string_view digits) {
    const double number = try_number(digits, '.').value_or(-1);
    return number == std::floor(number) && number <= kMostWithheld ? static_cast<int>(number) : -1;
  };
  Range deaths;
  if (same_ignoring_case(text, "suppressed")) {
    deaths = suppressed;
  } else if (text.starts_with('<')) {
    deaths = {0, text.starts_with("<=") ? whole(text.substr(2)) : whole(text.substr(1)) - 1};
  } else if (const std::size_t dash = text.find('-'); dash != std::string_view::npos) {
    deaths = {whole(text.substr(0, dash)), whole(text.substr(dash + 1))};
  }
  if (deaths.first < 0 || deaths.size() < 1) return std::nullopt;
  row.count(Rows::Oddity::suppressed, column);
  return deaths;
}

double parse_amount(const Rows& row, std::size_t column) {
  const double value = parse_value(row, column);
  if (value < 0) row.reject(column, "is negative; give 0 or more, or NA if it is not known");
  return value;
}

double parse_measure(const Rows& row, std::size_t column, Measure measure, bool log_rates) {
  if (measure == Measure::deaths || measure == Measure::exposure) return parse_amount(row, column);
  const bool is_log = measure == Measure::rate && log_rates;
  if (is_log && is_one_of(row[column], {"-Inf", "-Infinity"})) return -HUGE_VAL;  // no deaths
  const double value = parse_value(row, column);
  if (value < 0 && measure == Measure::rate && !is_log) {
    row.reject(column, "is negative; correct it or, if these are log rates, give [[log_rates]]");
  }
  return value;
}

int parse_whole_number(const Rows& row, std::size_t column, int largest) {
  const double value = is_number(row[column]) ? parse_value(row, column) : kMissing;
  if (0 <= value && value <= largest && value == std::floor(value)) return static_cast<int>(value);
  row.reject(column, fmt::format("is not a whole number from 0 to {}; correct it", largest));
}

bool parse_flag(const Rows& row, std::size_t column) {
  const std::string_view text = trim_spaces(row[column]);
  if (is_one_of(text, {"0", "0.0", "0,0", "false", "no", ""})) return false;
  if (is_one_of(text, {"1", "1.0", "1,0", "true", "yes"})) return true;
  row.reject(column, "is neither true nor false; write 1 or 0");
}

Sex parse_sex(const Rows& row, std::size_t column) {
  if (const std::optional<Sex> sex = try_sex(row[column])) return *sex;
  if (row[column].empty()) return Sex::unstated;
  row.reject(column,
             "is not a known sex; write female, male or total, or say what the codes mean with "
             "[[columns]] female=CODE,male=CODE");
}

}  // namespace marzipan::io
