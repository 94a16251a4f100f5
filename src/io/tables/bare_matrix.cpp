#include "io/tables/bare_matrix.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "io/hmd/hmd_names.hpp"
#include "io/text/fields.hpp"
#include "io/text/text.hpp"

namespace marzipan::io {
namespace {

using Fields = std::span<const std::string_view>;

std::size_t first_filled(const Rows& row) {
  return std::ranges::find_if_not(row.fields(), &std::string_view::empty) - row.fields().begin();
}

Fields filled(Fields fields) {
  while (!fields.empty() && fields.back().empty()) fields = fields.first(fields.size() - 1);
  return fields;
}

// Labels that were not recognised must never become data.
void check_is_bare(const Rows& above, const Rows& first_row) {
  const Fields first = filled(first_row.fields()).subspan(first_filled(first_row));
  const bool has_years = first.size() > 2 &&
                         std::ranges::all_of(first.subspan(1), is_calendar_year) &&
                         try_year(first[2])->first == try_year(first[1])->first + 1;
  const std::size_t names = filled(above.fields()).size();
  const bool has_names = names > 1 && (names == filled(first_row.fields()).size());
  if (!has_years && !has_names && !first_row[0].empty()) return;
  const Rows& header = has_names && !has_years ? above : first_row;
  header.file().fail(header.line(),
                     fmt::format("{} looks like a header; make the labels ages and years with an "
                                 "empty corner, or remove them and write NA in an empty first cell",
                                 shown(header.text())));
}

}  // namespace

Table read_bare_matrix(Rows rows, const Heading& heading, const ReadOptions& options,
                       Selection& selection) {
  Rows first_row = rows;
  first_row.next();
  check_is_bare(rows, first_row);
  std::size_t width = 0;
  for (Rows row = rows; row.next() && row.fields().size() == first_row.fields().size();) {
    width = std::max(width, filled(row.fields()).size());
  }
  std::vector<std::string> names(width);
  for (std::size_t i = 0; i < names.size(); ++i) names[i] = fmt::format("column {}", i + 1);
  rows.start_table(names);

  const bool ages_in_rows = options.ages_in_rows.value_or(true);
  LayerBuilder cells(heading.sex(), Measure::value);
  for (int row = 0; rows.next(); ++row) {
    if (rows.line() != first_row.line() + row) {
      rows.file().fail(rows.line() - 1,
                       "with no labels, a line with no numbers may or may not count as a row; "
                       "remove it, or fill it with NA");
    }
    for (int column = 0; column < std::ssize(names); ++column) {
      const int age = ages_in_rows ? row : column;
      const int year = ages_in_rows ? column : row;
      if (age > kOldestAge || year > kLastYear) {
        rows.file().fail(
            fmt::format("the matrix is over the limit of {} ages by {} years; split it",
                        kOldestAge + 1, kLastYear + 1));
      }
      cells.add(rows.line(), year, {age}, parse_value(rows, column));
    }
  }
  if (cells.empty()) rows.file().fail("there are no rows of numbers; export the file again");
  Table table{.notes = rows.notes()};
  table.layout.push_back(fmt::format("{}: a matrix of plain values with no labels, from line {}",
                                     rows.file().path.string(), first_row.line()));
  const std::string population = code_from_path(rows.file().path, false);
  if (selection.wants_population(population) && selection.wants_sex(heading.sex())) {
    table.layers.push_back(cells.build(rows.file(), population));
    table.layers.back().timing = heading.timing();
  }
  return table;
}

}  // namespace marzipan::io
