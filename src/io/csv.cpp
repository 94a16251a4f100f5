#include "io/csv.hpp"

#include <fmt/compile.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/json.hpp"
#include "core/surface.hpp"
#include "io/text/csv_names.hpp"

namespace marzipan::io {
namespace {

using Cells = std::vector<std::size_t>;

// Those that are the same in all the rows of a part. Only a study has the last four.
constexpr std::string_view kKeys = "population,sex";
constexpr std::string_view kStudyKeys = "population,sex,years,ages,method,weights";

// Any column that is added comes after open_age, which follows the last of these that is before
// any `basis`.
constexpr std::array<std::string_view, 8> kBeforeOpenAge{
    "rate", "value", "year_span", "true_period_effect", "cell", "deviation", "ex", "ex_upper"};

std::string keys_of(const Part& part, bool of_study) {
  const Surface& surface = part.surface;
  std::string keys =
      fmt::format("{},{}", name_to_field(surface.population), to_string(surface.sex));
  if (!of_study) return keys;
  const Json record = object_from(part.attributes);
  return fmt::format("{},{},{},{},{}", keys, to_string(surface.grid.years),
                     to_string(surface.grid.ages),
                     name_to_field(record.at("method").get<std::string>()),
                     record.at("weights").get<std::string>());
}

// By year and then age, but a study's by age. A cross-validation has only the cells that were held
// out, and a life table those that start a row.
Cells rows_of(const Part& part, const std::string& kind) {
  const Surface& surface = part.surface;
  Cells cells;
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

// A year's last row is its open group, if the surface has one. A life table may close early, or not
// at all.
Column open_ages(const Part& part, const Cells& rows, bool is_life_table) {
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
    }
    for (const Column& column : dataset.parts.front().columns) names.push_back(column.name);
  }

  std::vector<Column> columns_of(const Part& part, const Cells& rows) const {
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
};

// fmt gives the fewest digits that read back as the same number.
void append(fmt::memory_buffer& text, const Column& column, std::size_t cell) {
  const double value = column.values[cell];
  text.push_back(',');
  if (std::isnan(value)) return;
  if (!column.labels.empty()) {
    text.append(column.labels.at(static_cast<std::size_t>(value)));
  } else {
    fmt::format_to(fmt::appender(text), FMT_COMPILE("{}"), value);
  }
}

void write_scores(OutputFile& file, const Dataset& study) {
  constexpr std::array kScores{"mse", "mae", "cohort_mape", "period_mape", "cells"};
  file.write(fmt::format("{},{},status,failure\n", kStudyKeys, fmt::join(kScores, ",")));
  for (const Part& part : study.parts) {
    const Json record = object_from(part.attributes);
    const std::string failure = record.at("failure");
    std::string row = keys_of(part, true);
    for (const char* name : kScores) {
      const double value = number_from(record.at(name));
      row += std::isnan(value) || !failure.empty() ? "," : fmt::format(",{}", value);
    }
    file.write(fmt::format("{},{},{}\n", row, record.at("status").get<std::string>(),
                           name_to_field(failure)));
  }
}

}  // namespace

void write_csv(OutputFile& file, const Dataset& dataset) {
  if (dataset.kind == "study") return write_scores(file, dataset);
  const Layout layout(dataset);
  const bool of_study = dataset.kind == "predictions";
  const bool has_years = dataset.kind != "graduation";
  file.write(fmt::format("{},{}age", of_study ? kStudyKeys : kKeys, has_years ? "year," : ""));
  for (const Column& column : layout.columns_of(dataset.parts.front(), {}))
    file.write("," + column.name);
  file.write("\n");

  fmt::memory_buffer text;
  for (const Part& part : dataset.parts) {
    const Grid& grid = part.surface.grid;
    const std::string keys = keys_of(part, of_study);
    const Cells rows = rows_of(part, dataset.kind);
    const std::vector<Column> columns = layout.columns_of(part, rows);
    for (const std::size_t cell : rows) {
      text.clear();
      text.append(keys);
      if (has_years) fmt::format_to(fmt::appender(text), FMT_COMPILE(",{}"), grid.year(cell));
      const int age = of_study
                          ? grid.age(cell)
                          : std::min(grid.age(cell), last_age_in(part.surface, grid.year(cell)));
      fmt::format_to(fmt::appender(text), FMT_COMPILE(",{}"), age);
      for (const Column& column : columns) append(text, column, cell);
      text.push_back('\n');
      file.write({text.data(), text.size()});
    }
  }
}

}  // namespace marzipan::io
