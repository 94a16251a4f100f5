#include "io/hmd/hmd_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/text/fields.hpp"
#include "io/text/text.hpp"

namespace marzipan::io {
namespace {

constexpr int kOpenAge = 110;

// A square has two halves in a file of Lexis triangles (lower and upper) and in one of population
// counts (those that open its year, and those that close it). Other files give it whole, as
// `first`.
struct Halves {
  bool first = true;
  bool second = false;
};

struct SexColumn {
  std::size_t index;
  LayerBuilder first;
  LayerBuilder second;
};

Halves triangle_of(const Rows& row, std::size_t column, Range years, Age age) {
  const std::optional<Range> cohort = try_year(row[column]);
  if (!cohort && (age.is_open || age.lower == kOpenAge)) return {true, true};
  const int born = years.first - age.lower;
  const bool is_lower = cohort == Range{born, born};
  if (!is_lower && cohort != Range{born - 1, born - 1}) {
    row.reject(column, fmt::format("is neither {} nor {}, the two cohorts that are aged {} in {}; "
                                   "correct the row",
                                   born, born - 1, age.lower, years.first));
  }
  return {is_lower, !is_lower};
}

// Where borders moved, "1925-" closes the year before and "1925+" opens this one.
std::pair<Range, Halves> census_of(const Rows& row, std::size_t column) {
  const std::string_view text = row[column];
  if (text.ends_with('-') || text.ends_with('+')) {
    if (const std::optional<Range> year = try_year(text.substr(0, text.size() - 1))) {
      return {*year, {text.ends_with('+'), text.ends_with('-')}};
    }
  }
  const int year = parse_single_year(row, column);
  return {{year, year}, {true, true}};
}

void read_rows(const TextFile& file, HmdFile& hmd, std::vector<SexColumn>& columns,
               const ReadOptions& options) {
  Rows& rows = hmd.rows;
  if (!rows.next()) file.fail("there are no rows below the header; download the file again");
  const Measure measure = measure_of(hmd.kind);
  Age age;
  bool has_open_age = false;
  do {
    auto [years, halves] = hmd.kind == HmdKind::population
                               ? census_of(rows, hmd.year_column)
                               : std::pair(parse_year(rows, hmd.year_column), Halves{});
    age = parse_age(rows, hmd.age_column);
    has_open_age |= age.is_open || age.lower == kOpenAge;
    if (hmd.cohort_column) halves = triangle_of(rows, *hmd.cohort_column, years, age);
    const bool is_whole_square = hmd.cohort_column && halves.first && halves.second;
    for (SexColumn& column : columns) {
      const double value = parse_measure(rows, column.index, measure, options.log_rates);
      if (halves.first) column.first.add(rows.line(), years, age, value);
      if (halves.second) column.second.add(rows.line(), years, age, is_whole_square ? 0 : value);
    }
  } while (rows.next());

  // A cut inside the last number would leave a row that looks whole.
  if (has_open_age && !age.is_open && age.lower < kOpenAge && !file.text.ends_with('\n')) {
    file.fail(rows.line(),
              fmt::format("the file is cut off at {}; download it again", shown(rows.text())));
  }
}

Layer sum_triangles(const TextFile& file, const SexColumn& column) {
  const auto fail = [&] {
    file.fail(
        "its lower and upper Lexis triangles do not cover the same ages and years; download "
        "it again, or give the 1x1 file");
  };
  if (column.first.empty() || column.second.empty()) fail();
  Layer squares = column.first.build(file, "");
  const Layer upper = column.second.build(file, "");
  if (squares.grid != upper.grid) fail();
  for (std::size_t cell = 0; cell < upper.values.size(); ++cell) {
    squares.values[cell] += upper.values[cell];
  }
  squares.unlisted = std::max(squares.unlisted, upper.unlisted);
  squares.notes.push_back(
      fmt::format("{} holds Lexis triangles, which are summed into squares", file.path.string()));
  return squares;
}

Layer average_counts(const TextFile& file, const SexColumn& column) {
  const auto fail = [&] {
    file.fail(
        "an exposure needs the population counts at both ends of its year, with the same "
        "ages; give two years or more, or Exposures_1x1.txt");
  };
  if (column.first.empty() || column.second.empty()) fail();
  const Layer opening = column.first.build(file, "");
  const Layer closing = column.second.build(file, "");
  Layer mean = opening;
  Grid& grid = mean.grid;
  grid.years = {std::max(opening.grid.years.first, closing.grid.years.first - 1),
                std::min(opening.grid.years.last, closing.grid.years.last - 1)};
  if (grid.years.size() < 1 || grid.ages != closing.grid.ages) fail();
  mean.values.resize(grid.size());
  for (std::size_t cell = 0; cell < grid.size(); ++cell) {
    const int age = grid.age(cell);
    const int year = grid.year(cell);
    mean.values[cell] = (opening.values[opening.grid.cell(age, year)] +
                         closing.values[closing.grid.cell(age, year + 1)]) /
                        2;
  }
  mean.notes.push_back(
      fmt::format("{} holds population counts; each year's exposure is the mean of the counts that "
                  "open and close it",
                  file.path.string()));
  return mean;
}

Layer build(const TextFile& file, const HmdFile& hmd, const SexColumn& column) {
  Layer layer = hmd.cohort_column                 ? sum_triangles(file, column)
                : hmd.kind == HmdKind::population ? average_counts(file, column)
                                                  : column.first.build(file, "");
  layer.timing = hmd.timing;
  layer.notes.insert(layer.notes.end(), hmd.rows.notes().begin(), hmd.rows.notes().end());
  layer.last_age_is_open |= layer.grid.ages.last == kOpenAge;  // even if its "+" was lost
  return layer;
}

}  // namespace

std::vector<Layer> read_hmd(const TextFile& file, HmdFile& hmd, Selection& selection,
                            const ReadOptions& options) {
  constexpr std::size_t kUsualRowBytes = 60;
  std::vector<SexColumn> columns;
  for (const auto& [sex, index] : hmd.value_columns) {
    if (!selection.wants_sex(sex)) continue;
    const LayerBuilder builder(sex, measure_of(hmd.kind));
    columns.push_back({index, builder, builder});
    columns.back().first.reserve(file.text.size() / kUsualRowBytes);
  }
  read_rows(file, hmd, columns, options);
  std::vector<Layer> layers;
  layers.reserve(columns.size());
  for (const SexColumn& column : columns) layers.push_back(build(file, hmd, column));
  return layers;
}

}  // namespace marzipan::io
