#include "io/tables/folds_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "io/text/axes.hpp"
#include "io/text/fields.hpp"
#include "io/text/text.hpp"

namespace marzipan::io {
namespace {

std::size_t find_column(const TextFile& file, const Rows& rows, std::string_view name) {
  if (const auto column = rows.column(name)) return *column;
  file.fail(rows.line(),
            fmt::format("the header {} has no column {}; a folds file needs year,age,fold",
                        shown(rows.text()), shown(name)));
}

}  // namespace

Folds read_folds(const std::filesystem::path& path, const Grid& grid) {
  const TextFile file = load_text(path);
  Rows rows(file);
  const auto is_fold = [](std::string_view name) { return same_ignoring_case(name, "fold"); };
  rows.next();
  for (Rows below = rows; std::ranges::none_of(rows.fields(), is_fold) && below.next();) {
    if (std::ranges::any_of(below.fields(), is_fold)) rows = below;  // past a title
  }
  rows.take_header();
  const std::size_t year_column = find_column(file, rows, "year");
  const std::size_t age_column = find_column(file, rows, "age");
  const std::size_t fold_column = find_column(file, rows, "fold");

  Folds folds(grid.size(), 0);
  std::vector<std::size_t> line_of(grid.size(), 0);
  while (rows.next()) {
    const int year = parse_single_year(rows, year_column);
    const int age = parse_single_age(rows, age_column);
    const int fold = parse_whole_number(rows, fold_column, std::numeric_limits<int>::max());
    if (!grid.years.contains(year) || !grid.ages.contains(age)) continue;
    const std::size_t cell = grid.cell(age, year);
    if (line_of[cell] != 0) {
      file.fail(rows.line(),
                fmt::format("age {} in {} is already on line {}; give each cell one fold", age,
                            year, line_of[cell]));
    }
    line_of[cell] = rows.line();
    folds[cell] = fold;
  }
  if (std::ranges::none_of(folds, [](int fold) { return fold > 0; })) {
    file.fail(
        fmt::format("no cell of ages {}:{} and years {}:{} has a fold; choose ages and years "
                    "that the file covers",
                    grid.ages.first, grid.ages.last, grid.years.first, grid.years.last));
  }
  return folds;
}

}  // namespace marzipan::io
