#include "io/tidy.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "core/dataset.hpp"
#include "core/json.hpp"
#include "core/surface.hpp"

namespace marzipan::io {
namespace {

using CellIndices = std::vector<std::size_t>;

// Any column that is added comes after open_age, which follows the last of these that is before
// any `basis`.
constexpr std::array<std::string_view, 9> kBeforeOpenAge{
    "rate", "value",    "year_span", "true_period_effect", "cell", "deviation",
    "ex",   "ex_upper", "forecast"};

Column text_column(const std::string& name, std::string_view text, std::size_t rows) {
  return {name, std::vector(rows, 0.0), true, {std::string(text)}};
}

// Those that are the same in all the rows of a part.
Tidy keys_of(const Part& part, bool of_study, std::size_t rows) {
  const Surface& surface = part.surface;
  Tidy keys{text_column("population", surface.population, rows),
            text_column("sex", to_string(surface.sex), rows)};
  if (!of_study) return keys;
  keys.push_back(text_column("years", to_string(surface.grid.years), rows));
  keys.push_back(text_column("ages", to_string(surface.grid.ages), rows));
  const Json record = object_from(part.attributes);
  for (const char* name : {"method", "weights"})
    keys.push_back(text_column(name, record.at(name).get<std::string>(), rows));
  return keys;
}

// By year and then age, but a study's by age. A cross-validation has only the cells that were held
// out, and a life table those that start a row.
CellIndices rows_of(const Part& part, const std::string& kind) {
  const Surface& surface = part.surface;
  CellIndices cells;
  if (kind == "predictions") {
    cells.resize(surface.grid.size());
    std::iota(cells.begin(), cells.end(), 0);
  } else {
    const std::vector<Range> ages = age_spans(surface);
    for (const Range year : year_spans(surface)) {
      for (const Range age : ages) {
        if (age.first < last_age_in(surface, year.first) || age == ages.back())
          cells.push_back(surface.grid.cell(age.first, year.first));
      }
    }
  }
  if (part.has("fold") || part.has("mx")) {
    const Column& key = part.column(part.has("fold") ? "fold" : "mx");
    std::erase_if(cells, [&](std::size_t cell) {
      return key.is_whole ? key.values[cell] <= 0 : std::isnan(key.values[cell]);
    });
  }
  return cells;
}

Column span_column(const std::string& name, const Surface& surface, bool of_ages) {
  const Grid& grid = surface.grid;
  Column column{name, std::vector(grid.size(), 0.0), true};
  for (const Range year : year_spans(surface)) {
    for (const Range age : age_spans(surface))
      column.values[grid.cell(age.first, year.first)] = (of_ages ? age : year).size();
  }
  return column;
}

// The ends of the range in which the deaths of a row lie, where they were withheld.
std::vector<Column> withheld_columns(const Surface& surface) {
  const Grid& grid = surface.grid;
  std::vector<Column> ends{{"deaths_least", std::vector(grid.size(), kMissing)},
                           {"deaths_most", std::vector(grid.size(), kMissing)}};
  const std::vector<Range> ages = age_spans(surface);
  for (const auto& [cells, is_open, least, most] : surface.death_counts) {
    const int year = cells.years.first;
    const bool is_row = is_open ? cells.ages.first == last_age_in(surface, year)
                                : std::ranges::count(ages, cells.ages) > 0;
    if (least == most || !is_row) continue;
    const std::size_t cell = grid.cell(is_open ? ages.back().first : cells.ages.first, year);
    ends[0].values[cell] = least;
    ends[1].values[cell] = most;
  }
  return ends;
}

// A year's last row is its open group, if the surface has one. A life table may close early, or not
// at all.
Column open_ages(const Part& part, const CellIndices& rows, bool is_life_table) {
  const Surface& surface = part.surface;
  const Grid& grid = surface.grid;
  Column column{"open_age", std::vector(grid.size(), 0.0), true};
  const int last_age = age_spans(surface).back().first;
  for (std::size_t k = 0; k < rows.size() && surface.last_age_is_open; ++k) {
    const bool ends_year = k + 1 == rows.size() || grid.year(rows[k + 1]) != grid.year(rows[k]);
    const bool is_open = is_life_table ? ends_year && !std::isnan(part.column("ex").values[rows[k]])
                                       : grid.age(rows[k]) == last_age;
    column.values[rows[k]] = is_open ? 1 : 0;
  }
  return column;
}

// What the parts of a table must agree on.
struct Layout {
  explicit Layout(const Dataset& dataset) : kind(dataset.kind) {
    for (const Part& part : dataset.parts) {
      with_values |= !part.surface.value.empty();
      with_spans |= is_grouped(part.surface);
      with_ranges |= !withheld_warning(part.surface).empty();
    }
    for (const Column& column : dataset.parts.front().columns) names.push_back(column.name);
  }

  std::vector<Column> columns_of(const Part& part, const CellIndices& rows) const {
    const Surface& surface = part.surface;
    const bool is_data = kind == "cube" || kind == "simulation";
    std::vector<Column> columns;
    if (is_data)
      columns = {
          {"deaths", surface.deaths}, {"exposure", surface.exposure}, {"rate", surface.rate}};
    for (const std::string& name : names) columns.push_back(part.column(name));
    if (is_data && with_values) columns.push_back({"value", surface.value});
    if (is_data) columns.back().values.resize(surface.grid.size(), kMissing);
    if (is_data && with_spans) {
      columns.push_back(span_column("age_span", surface, true));
      columns.push_back(span_column("year_span", surface, false));
    }
    if (is_data && with_ranges)
      std::ranges::move(withheld_columns(surface), std::back_inserter(columns));
    if (kind == "predictions") return columns;
    const auto basis = std::ranges::find(columns, "basis", &Column::name);
    const auto last = std::find_if(
        std::reverse_iterator(basis), columns.rend(),
        [](const Column& column) { return std::ranges::count(kBeforeOpenAge, column.name) > 0; });
    columns.insert(last.base(), open_ages(part, rows, kind == "lifetable"));
    return columns;
  }

  std::string kind;
  std::vector<std::string> names;
  bool with_values = false;
  bool with_spans = false;
  bool with_ranges = false;
};

Tidy scores_of(const Part& part) {
  const Json record = object_from(part.attributes);
  const std::string failure = record.at("failure");
  Tidy row = keys_of(part, true, 1);
  for (const std::string name : {"mse", "mae", "cohort_mape", "period_mape", "cells"})
    row.push_back(
        {name, {failure.empty() ? number_from(record.at(name)) : kMissing}, name == "cells"});
  row.push_back(text_column("status", record.at("status").get<std::string>(), 1));
  row.push_back(text_column("failure", failure, 1));
  for (const std::string name : kBacktestScores) {
    if (record.contains(name))
      row.push_back({name, {number_from(record[name])}, name == "origin" || name == "horizon"});
  }
  return row;
}

Tidy cells_of(const Part& part, const Layout& layout) {
  const Grid& grid = part.surface.grid;
  const bool of_study = layout.kind == "predictions";
  const CellIndices rows = rows_of(part, layout.kind);
  const auto along_rows = [&](const auto& value) {
    std::vector<double> values(rows.size());
    std::ranges::transform(rows, values.begin(), value);
    return values;
  };
  const auto year = [&](std::size_t cell) { return grid.year(cell); };
  const auto age = [&](std::size_t cell) {
    return of_study ? grid.age(cell)
                    : std::min(grid.age(cell), last_age_in(part.surface, year(cell)));
  };
  Tidy table = keys_of(part, of_study, rows.size());
  if (layout.kind != "graduation") table.push_back({"year", along_rows(year), true});
  table.push_back({"age", along_rows(age), true});
  for (Column& column : layout.columns_of(part, rows)) {
    column.values = along_rows([&](std::size_t cell) { return column.values[cell]; });
    table.push_back(std::move(column));
  }
  return table;
}

}  // namespace

void tidy_parts(const Dataset& dataset, const std::function<void(const Tidy&)>& take) {
  const Layout layout(dataset);
  for (const Part& part : dataset.parts)
    take(dataset.kind == "study" ? scores_of(part) : cells_of(part, layout));
}

}  // namespace marzipan::io
