// A study is a table with a row for each score, and a group for the cells of each case.

#include <fmt/format.h>

#include "core/dataset.hpp"
#include "io/hdf5/arrays.hpp"

namespace marzipan::io {
namespace {

Names extent_names() {
  return {"population", "sex", "first_age", "last_age", "first_year", "last_year"};
}

Names attribute_names(bool of_backtest) {
  Names names{"method", "weights", "mae",     "mse",      "cohort_mape", "period_mape",
              "cells",  "status",  "failure", "warnings", "case",        "group",
              "noise",  "gap",     "solver",  "folds"};
  if (of_backtest) names.insert(names.end(), kBacktestScores.begin(), kBacktestScores.end());
  return names;
}

constexpr std::array kByScore{"log_observed", "log_predicted", "cell"};

// The rows of each case, which come together.
std::vector<Range> cases_of(const std::vector<Json>& records) {
  std::vector<Range> cases;
  for (int row = 0; row < std::ssize(records); ++row) {
    if (row == 0 || records[row].at("case") != records[row - 1].at("case")) cases.push_back({row});
    cases.back().last = row;
  }
  return cases;
}

std::string group_of(std::size_t case_index) { return fmt::format("case-{}", case_index); }

void write_cells(const hdf5::Handle& group, const std::vector<Part>& parts, Range rows) {
  const Part& first = parts[rows.first];
  Axes axes(group);
  axes.scale("row", rows);
  axes.scale("age", first.surface.grid.ages).scale("year", first.surface.grid.years);
  for (const char* name : kByScore) {
    Column all = first.column(name);
    for (int row = rows.first + 1; row <= rows.last; ++row) {
      const std::vector<double>& more = parts[row].column(name).values;
      all.values.insert(all.values.end(), more.begin(), more.end());
    }
    axes.add(all);
  }
  axes.add(first.column("fold"), 1);
}

void read_cells(const hdf5::Handle& group, std::vector<Part>& parts, Range rows) {
  const auto size = [](Range range) {
    return static_cast<hsize_t>(std::int64_t{range.last} - range.first + 1);
  };
  const Grid grid = parts[rows.first].surface.grid;
  const hsize_t ages = size(grid.ages);
  const hsize_t years = size(grid.years);
  const Column folds = read_column(group, "fold", {ages, years}, {0, 0}, {ages, years});
  for (hsize_t row = 0; row < size(rows); ++row) {
    std::vector<Column>& columns = parts[rows.first + row].columns = {folds};
    for (const char* name : kByScore) {
      columns.push_back(
          read_column(group, name, {size(rows), ages, years}, {row, 0, 0}, {1, ages, years}));
    }
    if (columns.back().labels.empty())
      columns.back().labels = {"observed", "zero_deaths", "missing"};
  }
}

}  // namespace

void write_study(const hdf5::Handle& root, const Dataset& study) {
  std::vector<Json> records;
  for (const Part& part : study.parts)
    records.emplace_back(object_from(part.attributes)).update(extent_of(part.surface));
  Axes table(root);
  table.scale("row", {0, static_cast<int>(records.size()) - 1});
  for (const Names& names : {extent_names(), attribute_names(records.front().contains("origin"))}) {
    for (const std::string& name : names) table.add(name, records);
  }
  const std::vector<Range> cases = cases_of(records);
  for (std::size_t index = 0; index < cases.size(); ++index) {
    if (!study.parts[cases[index].first].columns.empty())
      write_cells(hdf5::create_group(root, group_of(index)), study.parts, cases[index]);
  }
}

std::vector<Part> read_study(const hdf5::Handle& root) {
  const hdf5::Shape shape = hdf5::Array(root, "row").shape();
  if (shape.size() != 1) throw std::runtime_error("'row' is not a list");
  const std::vector<Json> extents = read_records(root, extent_names(), shape.front());
  const std::vector<Json> records =
      read_records(root, attribute_names(hdf5::has_member(root, "origin")), shape.front());
  std::vector<Part> parts(records.size());
  for (std::size_t row = 0; row < parts.size(); ++row) {
    parts[row].surface.population = extents[row].at("population");
    parts[row].surface.sex = sex_named(extents[row].at("sex"));
    parts[row].surface.grid = grid_from(extents[row]);
    parts[row].attributes = text_of(records[row]);
  }
  const std::vector<Range> cases = cases_of(records);
  for (std::size_t index = 0; index < cases.size(); ++index) {
    const bool any_scored =
        std::any_of(&records[cases[index].first], &records[cases[index].last] + 1,
                    [](const Json& record) { return record.at("status") != "failed"; });
    if (any_scored || hdf5::has_member(root, group_of(index)))
      read_cells(hdf5::open_group(root, group_of(index)), parts, cases[index]);
  }
  return parts;
}

}  // namespace marzipan::io
