#include "io/tables/matrix.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/tables/matrix_parts.hpp"
#include "io/text/fields.hpp"
#include "io/text/numbers.hpp"
#include "io/text/text.hpp"

namespace marzipan::io {
namespace {

bool is_label(std::string_view text) { return try_age(text) || try_year(text); }

bool is_human_age(std::string_view text) {
  const std::optional<Age> age = try_age(text);
  return age && age->lower <= 200;
}

// With blanks between fields, an empty corner leaves no trace.
bool lacks_corner(const Rows& header, const Rows& below) {
  return below.fields().size() == header.fields().size() + 1 && is_label(header[0]) &&
         !below.fields().back().empty();
}

bool has_ages_in_rows(const Rows& first_row, std::size_t corner, const ReadOptions& options) {
  if (options.ages_in_rows) return *options.ages_in_rows;
  const std::string_view down = first_row[corner];
  const std::string& across = first_row.header().at(corner + 1);
  if (is_human_age(down) && is_calendar_year(across)) return true;
  if (is_calendar_year(down) && is_human_age(across)) return false;
  first_row.file().fail(fmt::format(
      "the rows start at {} and the columns at {}, which does not tell ages from years; give "
      "[[rows]] ages or [[rows]] years",
      shown(down), shown(across)));
}

// The place of a cell: a row gives one half, and a column the other.
struct Place {
  std::size_t column;
  Age age;
  Range years;
};

std::vector<Place> column_places(const Rows& header, std::size_t corner, bool ages_in_rows) {
  std::vector<Place> places;
  for (std::size_t column = corner + 1; column < header.header().size(); ++column) {
    const std::string& label = header.header()[column];
    if (label.empty()) continue;
    const std::optional<Age> age = ages_in_rows ? Age{} : try_age(label);
    const std::optional<Range> years = ages_in_rows ? try_year(label) : Range{};
    if (!age || !years) {
      header.file().fail(header.line(),
                         fmt::format("the label {} is not {}; correct it, or [[rows]]",
                                     shown(label), age ? "a year" : "an age"));
    }
    places.push_back({column, *age, *years});
  }
  return places;
}

void check_unlabelled_are_empty(const Rows& row, std::size_t corner) {
  for (std::size_t column = 0; column < row.header().size(); ++column) {
    if (column == corner || !row.header()[column].empty() || row[column].empty()) continue;
    row.file().fail(row.line(), fmt::format("{} is in a column with no label; label or remove it",
                                            shown(row[column])));
  }
}

}  // namespace

bool is_matrix_header(const Rows& row) {
  Rows below = row;
  if (!below.next()) return false;
  const std::size_t corner = first_filled(below);
  if (!is_label(below[corner])) return false;
  const Fields header = filled(row.fields());
  if (lacks_corner(row, below)) return std::ranges::all_of(header, is_label);
  if (header.size() < corner + 2 || header.size() < filled(below.fields()).size()) return false;
  const bool is_value = is_number(row[corner]) || (!row[corner].empty() && is_missing(row[corner]));
  return !is_value && is_label(header[corner + 1]) &&
         std::ranges::all_of(header.subspan(corner + 1),
                             [](auto field) { return field.empty() || is_label(field); });
}

std::vector<Layer> read_matrix(Rows rows, const Heading& heading, const ReadOptions& options,
                               Selection& selection) {
  Rows below = rows;
  below.next();
  const std::size_t corner = first_filled(below);
  const Fields labels = filled(rows.fields());
  std::vector<std::string> names(labels.begin(), labels.end());
  if (lacks_corner(rows, below)) names.emplace(names.begin());
  Heading whole = heading;
  whole.title += std::exchange(names[corner], "");
  rows.start_table(std::move(names));

  const Rows header = rows;
  if (!rows.next()) rows.file().fail("there are no rows below the header; export the file again");
  const bool ages_in_rows = has_ages_in_rows(rows, corner, options);
  const std::vector<Place> places = column_places(header, corner, ages_in_rows);
  const Measure measure = whole.measure();
  LayerBuilder cells(whole.sex(), measure);
  do {
    const Age age = ages_in_rows ? parse_age(rows, corner) : Age{};
    const Range years = ages_in_rows ? Range{} : parse_year(rows, corner);
    check_unlabelled_are_empty(rows, corner);
    for (const Place& place : places) {
      cells.add(rows.line(), ages_in_rows ? place.years : years, ages_in_rows ? age : place.age,
                parse_measure(rows, place.column, measure, options.log_rates));
    }
  } while (rows.next());
  return matrix_layers(cells, rows, whole, selection);
}

}  // namespace marzipan::io
