#include "io/tables/table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/tables/column_names.hpp"
#include "io/tables/matrix.hpp"
#include "io/tables/matrix_parts.hpp"
#include "io/tables/tidy.hpp"
#include "io/text/numbers.hpp"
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

}  // namespace

std::vector<Layer> read_table(const TextFile& file, const ReadOptions& options,
                              std::optional<Measure> holds, Selection& selection) {
  constexpr int kMostRowsAbove = 100;
  check_column_names(options);
  Heading heading{&file, holds};
  Rows rows(file);
  Rows above = rows;  // the last row before any numbers
  std::optional<Rows> first_numbers;
  for (int count = 0; count < kMostRowsAbove && rows.next(); ++count) {
    if (is_tidy_header(rows, options)) return read_tidy(rows, heading, options, selection);
    if (!first_numbers && is_matrix_header(rows)) {
      return read_matrix(rows, heading, options, selection);
    }
    if (!first_numbers && is_table_row(rows)) first_numbers = rows;
    heading.title += rows.words() + ' ';
    if (!first_numbers) above = rows;
  }
  if (first_numbers && holds == Measure::value) {
    return read_bare_matrix(above, heading, options, selection);
  }
  if (above.line() == 0 && !first_numbers) {
    file.fail("the file is empty but for separators; export it again");
  }
  refuse(above.line() == 0 ? *first_numbers : above);
}

}  // namespace marzipan::io
