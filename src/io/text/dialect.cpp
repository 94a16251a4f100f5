#include "io/text/dialect.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "io/text/numbers.hpp"
#include "io/text/text.hpp"

namespace marzipan::io {
namespace {

constexpr std::string_view kSeparators = "\t;|, ";  // the earlier wins a tie

std::size_t count_numbers(std::string_view line, char separator) {
  if (line.find(separator) == kNowhere) return 0;
  Splitter row(line, separator);
  if (!row.next() || row.fields().size() < 2) return 0;
  return std::ranges::count_if(row.fields(), is_marked_number);
}

// As in "1950  0  12,5  13,5".
bool has_commas_only_inside_numbers(std::string_view line) {
  Splitter row(line, Splitter::kBlank);
  return row.next() && row.fields().size() > 1 &&
         std::ranges::all_of(row.fields(), [](std::string_view field) {
           return field.find(',') == kNowhere ||
                  (is_number(field) && !field.starts_with(',') && !field.ends_with(','));
         });
}

// Zero for a line with no numbers.
char separator_of(std::string_view line) {
  for (const char separator : {'\t', ';', '|'}) {
    const std::size_t numbers = count_numbers(line, separator);
    const bool has_rival = line.find(',') < line.find(separator) && count_numbers(line, ',') >= 2;
    if (numbers >= (has_rival ? 2 : 1)) return separator;
  }
  if (count_numbers(line, ',') > 0 && !has_commas_only_inside_numbers(line)) return ',';
  Splitter row(line, Splitter::kBlank);
  const bool is_table_row = row.next() && row.fields().size() > 1 &&
                            2 * count_numbers(line, Splitter::kBlank) >= row.fields().size();
  return is_table_row ? Splitter::kBlank : '\0';
}

std::size_t count_fields(std::string_view line, char separator) {
  Splitter row(line, separator);
  return row.next() ? row.fields().size() : 0;
}

// As when the rows have tabs, but their header is still padded with spaces.
bool mixes_blanks(std::string_view header, std::string_view row) {
  return count_fields(header, '\t') < count_fields(row, '\t') &&
         count_fields(header, Splitter::kBlank) == count_fields(row, '\t') &&
         header.find("  ") != kNowhere;
}

}  // namespace

char find_separator(std::string_view text) {
  constexpr int kEnoughVotes = 20;
  constexpr std::size_t kEnoughOfALine = 1000;
  std::array<int, kSeparators.size()> votes{};
  std::string_view above;  // the last line with something in it
  for (std::string_view rest = text.substr(0, 1 << 20); !rest.empty();) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    if (trim(line).empty()) continue;
    const char vote = separator_of(line.substr(0, kEnoughOfALine));
    if (vote == '\t' && votes.front() == 0 && mixes_blanks(above, line)) return Splitter::kBlank;
    above = line;
    if (vote != '\0' && ++votes.at(kSeparators.find(vote)) == kEnoughVotes) break;
  }
  const auto* const winner = std::ranges::max_element(votes);
  if (*winner > 0) return kSeparators[winner - votes.begin()];
  const std::size_t first = above.find_first_of("\t;|,");
  return first == kNowhere ? Splitter::kBlank : above[first];
}

DecimalEvidence survey_decimals(Splitter body, std::size_t width) {
  DecimalEvidence evidence{{}, {}, std::vector<bool>(width)};
  while (body.next()) {
    if (body.fields().size() < width) continue;
    for (std::size_t column = 0; column < width; ++column) {
      const std::string_view field = without_mark(body[column]);
      if (field.empty()) continue;
      if (std::ranges::all_of(field, is_digit)) {
        evidence.has_whole_numbers[column] = true;
        continue;
      }
      const bool fits_point = try_number(field, '.').has_value();
      if (fits_point == try_number(field, ',').has_value()) continue;
      std::string& example = fits_point ? evidence.for_point : evidence.for_comma;
      if (example.empty()) example = fmt::format("{} on line {}", shown(field), body.line());
    }
  }
  return evidence;
}

}  // namespace marzipan::io
