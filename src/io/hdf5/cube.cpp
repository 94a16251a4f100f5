#include "io/hdf5/cube.hpp"

#include <hdf5_hl.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/surface.hpp"
#include "io/checksum.hpp"
#include "io/hdf5/group_names.hpp"
#include "marzipan/version.hpp"

namespace marzipan::io {
namespace {

Range span(Range a, Range b) { return {std::min(a.first, b.first), std::max(a.last, b.last)}; }

Grid span(const std::vector<const Surface*>& surfaces) {
  Grid grid = surfaces.front()->grid;
  for (const Surface* surface : surfaces) {
    grid = {span(grid.ages, surface->grid.ages), span(grid.years, surface->grid.years)};
  }
  return grid;
}

std::vector<int> labels(Range range) {
  std::vector<int> values(range.size());
  std::iota(values.begin(), values.end(), range.first);
  return values;
}

std::vector<std::string> labels(const std::vector<const Surface*>& sexes) {
  std::vector<std::string> names;
  names.reserve(sexes.size());
  for (const Surface* surface : sexes) names.emplace_back(to_string(surface->sex));
  return names;
}

// For each cell, the width of the group that starts at its age or year; 0 where none does.
std::vector<int> widths(const Grid& grid, const std::vector<Range>& groups,
                        int (Grid::*position)(std::size_t) const) {
  std::vector<int> cells(grid.size(), 0);
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    const int at = (grid.*position)(cell);
    const auto group = std::ranges::lower_bound(groups, at, {}, &Range::first);
    if (group != groups.end() && group->first == at) cells[cell] = group->size();
  }
  return cells;
}

}  // namespace

hdf5::Handle create_file(std::string_view kind, const std::string& input_checksum) {
  hdf5::Handle file = hdf5::create_memory_file();
  hdf5::write_attribute(file, "format", std::string("marzipan"));
  hdf5::write_attribute(file, "format_version", kFormatVersion);
  hdf5::write_attribute(file, "kind", std::string(kind));
  hdf5::write_attribute(file, "program_version", std::string(version()));
  hdf5::write_attribute(file, "input_checksum", input_checksum);
  return file;
}

hdf5::Handle create_cube(std::string_view kind, const std::vector<const Surface*>& surfaces) {
  return create_file(kind, checksum(surfaces));
}

CubeGroup::CubeGroup(const hdf5::Handle& file, std::vector<const Surface*> sexes)
    : sexes_(std::move(sexes)),
      grid_(span(sexes_)),
      group_(hdf5::create_group(file, group_name(sexes_.front()->population))) {
  hdf5::write_attribute(group_, "population", sexes_.front()->population);
  add_axis("sex", labels(sexes_));
  add_axis("age", labels(grid_.ages));
  add_axis("year", labels(grid_.years));
  add_cells("deaths", sexes_, &Surface::deaths, kMissing);
  add_cells("exposure", sexes_, &Surface::exposure, kMissing);
  add_cells("rate", sexes_, &Surface::rate, kMissing);
  add_extents();
  add_plain_values();
  add_groups();
}

template <class T>
void CubeGroup::add_axis(const char* name, const std::vector<T>& labels) {
  axes_.push_back(hdf5::write_dataset(group_, name, labels, {labels.size()}));
  hdf5::check(H5DSset_scale(*axes_.back(), name));
}

void CubeGroup::add_extents() const {
  add_each<int>("first_age", sexes_, [](auto* s) { return s->grid.ages.first; });
  add_each<int>("last_age", sexes_, [](auto* s) { return s->grid.ages.last; });
  add_each<int>("first_year", sexes_, [](auto* s) { return s->grid.years.first; });
  add_each<int>("last_year", sexes_, [](auto* s) { return s->grid.years.last; });
  add_each<std::int8_t>("last_age_is_open", sexes_, &Surface::last_age_is_open);
}

void CubeGroup::add_plain_values() const {
  const auto is_plain = [](const Surface* surface) { return !surface->value.empty(); };
  if (std::ranges::none_of(sexes_, is_plain)) return;
  add_cells(
      "value", sexes_,
      [&](auto* s) { return is_plain(s) ? s->value : std::vector(s->grid.size(), kMissing); },
      kMissing);
  add_each<std::int8_t>("is_plain", sexes_, is_plain);
}

void CubeGroup::add_groups() const {
  if (std::ranges::none_of(sexes_, [](auto* s) { return is_grouped(*s); })) return;
  add_cells(
      "age_span", sexes_, [](auto* s) { return widths(s->grid, s->age_groups, &Grid::age); }, 0);
  add_cells(
      "year_span", sexes_, [](auto* s) { return widths(s->grid, s->year_groups, &Grid::year); }, 0);
}

hdf5::Shape CubeGroup::shape() const {
  return {sexes_.size(), static_cast<hsize_t>(grid_.ages.size()),
          static_cast<hsize_t>(grid_.years.size())};
}

hdf5::Handle CubeGroup::labelled(hdf5::Handle dataset, std::size_t rank) const {
  for (unsigned axis = 0; axis < rank; ++axis) {
    hdf5::check(H5DSattach_scale(*dataset, *axes_[axis], axis));
  }
  return dataset;
}

}  // namespace marzipan::io
