#include "io/tables/table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/tables/bare_matrix.hpp"
#include "io/tables/body.hpp"
#include "io/tables/column_names.hpp"
#include "io/text/numbers.hpp"
#include "io/text/table_end.hpp"
#include "io/text/text.hpp"

namespace marzipan::io {
namespace {

// A number among empty fields may be part of a title, such as its year.
bool is_table_row(const Rows& row) {
  const std::size_t numbers = std::ranges::count_if(row.fields(), is_number);
  const std::size_t gaps = std::ranges::count_if(row.fields(), is_missing);
  const std::size_t empty = std::ranges::count_if(row.fields(), &std::string_view::empty);
  const std::size_t words = row.fields().size() - numbers - gaps;
  if (words == 0) return gaps > empty || numbers > 0;
  return numbers > (row.file().separator == Splitter::kBlank ? words + 1 : 1);
}

[[noreturn]] void refuse(const Rows& nearest) {
  if (std::ranges::count_if(nearest.fields(), is_calendar_year) > 1) {
    nearest.file().fail(
        nearest.line(),
        fmt::format(
            "the header {} looks like that of a matrix, but the table is not one; put the ages in "
            "the first column, only years beside them, and the numbers straight below",
            shown(nearest.text())));
  }
  nearest.file().fail(
      nearest.line(),
      fmt::format("the header {} has no column \"age\", nor the labels of a matrix; name the "
                  "columns with [[columns]] age=NAME,year=NAME,..., or give [[holds]] value for a "
                  "matrix of plain values with no labels",
                  shown(nearest.text())));
}

Table read_below(const Header& header, std::span<const Rows> titles, Heading heading,
                 const ReadOptions& options, Selection& selection) {
  for (const Rows& row : titles) heading.title += row.words() + ' ';
  const Columns columns = find_columns(header, heading, options);
  Table table = read_body(header, columns, heading, options, selection);
  if (!titles.empty()) {
    table.layout.insert(table.layout.begin() + 1,
                        fmt::format("  title: {}, to line {}", shown(titles.front().words()),
                                    titles.back().line()));
  }
  return table;
}

}  // namespace

Table read_table(const TextFile& file, const ReadOptions& options, std::optional<Measure> holds,
                 Selection& selection) {
  constexpr std::size_t kMostRowsAbove = 100;
  check_column_names(options);
  Heading heading{&file, holds, file.sheet_name + ' '};
  std::vector<Rows> seen;
  Rows above(file);  // the last row before any numbers
  std::optional<Rows> first_numbers;
  bool has_passed_data = false;
  for (Rows rows(file); seen.size() < kMostRowsAbove && rows.next();) {
    seen.push_back(rows);
    if (const std::optional<Header> header = header_ending(seen, options, !has_passed_data))
      return read_below(*header, std::span(seen).first(seen.size() - header->height), heading,
                        options, selection);
    if (!first_numbers && is_table_row(rows)) first_numbers = rows;
    has_passed_data |=
        is_table_row(rows) && try_age(rows[0]) && section_label(rows.fields()).empty();
    if (!first_numbers) above = rows;
  }
  if (first_numbers && holds == Measure::value) {
    for (const Rows& row : seen) heading.title += row.words() + ' ';
    return read_bare_matrix(above, heading, options, selection);
  }
  try {
    if (seen.empty()) file.fail("the file is empty but for separators; export it again");
    refuse(above.line() == 0 ? *first_numbers : above);
  } catch (const InputError& plain) {
    throw NoTable(plain);
  }
}

}  // namespace marzipan::io
