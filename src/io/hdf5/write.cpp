// A dataset as a cube: a group for each population, whose axes span the grids of all its sexes.

#include <algorithm>
#include <map>

#include "core/surface.hpp"
#include "io/checksum.hpp"
#include "io/hdf5/arrays.hpp"
#include "io/hdf5/group_names.hpp"
#include "io/hdf5/stored.hpp"

namespace marzipan::io {
namespace {

using PartsBySex = std::vector<const Part*>;

Range span(Range a, Range b) { return {std::min(a.first, b.first), std::max(a.last, b.last)}; }

// For each cell, the width of the group that starts at its age or year; 0 where none does.
std::vector<double> widths(const Grid& grid, const std::vector<Range>& groups,
                           int (Grid::*position)(std::size_t) const) {
  std::vector<double> cells(grid.size(), 0);
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    const int at = (grid.*position)(cell);
    const auto group = std::ranges::lower_bound(groups, at, {}, &Range::first);
    if (group != groups.end() && group->first == at) cells[cell] = group->size();
  }
  return cells;
}

// The data, and then the part's own columns. One of deaths or exposures is the data's own.
std::vector<Column> arrays_of(const Part& part, const Names& names, bool with_values,
                              bool with_groups) {
  const Surface& surface = part.surface;
  std::vector<Column> arrays{
      {"deaths", surface.deaths}, {"exposure", surface.exposure}, {"rate", surface.rate}};
  if (with_values) arrays.push_back({"value", surface.value});
  arrays.back().values.resize(surface.grid.size(), kMissing);
  if (with_groups) {
    arrays.push_back({"age_span", widths(surface.grid, surface.age_groups, &Grid::age), true});
    arrays.push_back({"year_span", widths(surface.grid, surface.year_groups, &Grid::year), true});
  }
  for (const std::string& name : names) {
    if (name != "deaths" && name != "exposure") arrays.push_back(part.column(name));
  }
  return arrays;
}

// Beyond a sex's own grid, a number is missing, a whole number is 0, and a label says that there is
// nothing.
double filler_of(const Column& column) {
  const auto nothing = std::ranges::find(column.labels, "missing");
  if (nothing != column.labels.end()) return static_cast<double>(nothing - column.labels.begin());
  return column.is_whole ? std::max(static_cast<double>(column.labels.size()) - 1, 0.0) : kMissing;
}

void add_cells(const Axes& axes, const Grid& whole, const PartsBySex& sexes,
               std::span<const std::vector<Column>> arrays) {
  for (std::size_t k = 0; k < arrays.front().size(); ++k) {
    Column cube = arrays.front()[k];
    cube.values.assign(sexes.size() * whole.size(), filler_of(cube));
    for (std::size_t sex = 0; sex < sexes.size(); ++sex) {
      const Grid& own = sexes[sex]->surface.grid;
      for (std::size_t cell = 0; cell < own.size(); ++cell) {
        cube.values[sex * whole.size() + whole.cell(own.age(cell), own.year(cell))] =
            arrays[sex][k].values[cell];
      }
    }
    axes.add(cube);
  }
}

void add_population(const hdf5::Handle& root, const PartsBySex& sexes, const Names& columns,
                    const Names& attributes) {
  const Surface& first = sexes.front()->surface;
  Grid whole = first.grid;
  Names labels;
  std::vector<Json> records;
  bool with_values = false;
  bool with_groups = false;
  for (const Part* part : sexes) {
    const Surface& surface = part->surface;
    whole = {span(whole.ages, surface.grid.ages), span(whole.years, surface.grid.years)};
    labels.emplace_back(to_string(surface.sex));
    with_values |= !surface.value.empty();
    with_groups |= is_grouped(surface);
    records.push_back(object_from(part->attributes));
    records.back().update(extent_of(surface));
    records.back().update({{"last_age_is_open", surface.last_age_is_open},
                           {"is_plain", !surface.value.empty()},
                           {"open_ages", surface.open_ages},
                           {"death_counts", surface.death_counts},
                           {"exposure_counts", surface.exposure_counts},
                           {"details", part->attributes}});
  }
  const hdf5::Handle group = hdf5::create_group(root, group_name(first.population));
  hdf5::write_attribute(group, "population", first.population);
  Axes axes(group);
  axes.scale("sex", labels).scale("age", whole.ages).scale("year", whole.years);
  std::vector<std::vector<Column>> arrays;
  for (const Part* part : sexes)
    arrays.push_back(arrays_of(*part, columns, with_values, with_groups));
  add_cells(axes, whole, sexes, arrays);
  for (const char* name : {"first_age", "last_age", "first_year", "last_year", "last_age_is_open"})
    axes.add(name, records);
  if (with_values) axes.add("is_plain", records);
  for (const char* name : {"open_ages", "death_counts", "exposure_counts"}) {
    if (std::ranges::any_of(records, [&](const Json& record) { return !record[name].empty(); }))
      axes.add(name, records);
  }
  for (const std::string& name : attributes) axes.add(name, records);
}

// A fit and a cross-validation have an array for each attribute. Others have one for them all.
Names attribute_arrays(const Dataset& dataset) {
  if (dataset.kind != "fit" && dataset.kind != "cv") return {"details"};
  const Json attributes = object_from(dataset.parts.front().attributes);
  Names names;
  for (const auto& item : attributes.items()) names.push_back(item.key());
  return names;
}

// Returns the checksum of the data.
std::string write_cube(const hdf5::Handle& root, const Dataset& dataset) {
  Names columns;
  Names attributes;
  if (dataset.kind != "cube") {
    for (const Column& column : dataset.parts.front().columns) columns.push_back(column.name);
    attributes = attribute_arrays(dataset);
    hdf5::write_attribute(root, "columns", text_of(columns));
    hdf5::write_attribute(root, "attributes", text_of(attributes));
  }
  std::map<std::string_view, PartsBySex> populations;
  for (const Part& part : dataset.parts) populations[part.surface.population].push_back(&part);
  std::vector<const Surface*> in_file_order;
  for (const auto& [name, sexes] : populations) {
    add_population(root, sexes, columns, attributes);
    for (const Part* part : sexes) in_file_order.push_back(&part->surface);
  }
  return checksum(in_file_order);
}

}  // namespace

void require_hdf5() {}

void write_hdf5(OutputFile& file, const Dataset& dataset) {
  const hdf5::QuietErrors quiet;
  const hdf5::Handle root = hdf5::create_memory_file();
  hdf5::write_attribute(root, "format", std::string("marzipan"));
  hdf5::write_attribute(root, "format_version", kFormatVersion);
  hdf5::write_attribute(root, "kind", dataset.kind);
  hdf5::write_attribute(root, "program_version", dataset.program_version);
  if (!dataset.settings.empty()) hdf5::write_attribute(root, "settings", dataset.settings);
  if (dataset.seed) hdf5::write_attribute(root, "seed", *dataset.seed);
  const bool is_study = dataset.kind == "study";
  if (is_study) write_study(root, dataset);
  hdf5::write_attribute(root, "input_checksum",
                        is_study ? dataset.input_checksum : write_cube(root, dataset));
  file.write(hdf5::file_bytes(root));
}

}  // namespace marzipan::io
