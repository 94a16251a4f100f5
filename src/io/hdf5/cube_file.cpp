#include "io/hdf5/cube_file.hpp"

#include <fmt/core.h>

#include <new>
#include <utility>

#include "core/surface.hpp"
#include "io/hdf5/cube.hpp"
#include "io/limits.hpp"
#include "marzipan/error.hpp"
#include "marzipan/version.hpp"

namespace marzipan::io {
namespace {

bool is_ours(const hdf5::Handle& root) {
  try {
    return hdf5::read_attribute<std::string>(root, "format") == "marzipan";
  } catch (const std::runtime_error&) {
    return false;
  }
}

void check_format(const hdf5::Handle& root) {
  if (!is_ours(root)) {
    throw InputError(
        "this is an HDF5 file, but not one of marzipan's; save its data as CSV, and give that");
  }
  const int format = hdf5::read_attribute<int>(root, "format_version");
  if (format > kFormatVersion) {
    throw InputError(
        fmt::format("this file has format version {}, and marzipan {} reads up to version {}; use "
                    "a newer marzipan",
                    format, version(), kFormatVersion));
  }
}

Range read_axis(const hdf5::Handle& group, const std::string& name, int largest) {
  const hdf5::Dataset axis(group, name);
  if (axis.shape().size() != 1 || axis.shape().front() < 1 ||
      std::cmp_greater(axis.shape().front(), largest + 1)) {
    throw std::runtime_error(fmt::format("its {} axis has no values or too many", name));
  }
  const std::vector<int> labels = axis.read<int>();
  for (std::size_t i = 0; i < labels.size(); ++i) {
    if (labels[i] < 0 || labels[i] > largest || (i > 0 && labels[i] != labels[i - 1] + 1)) {
      throw std::runtime_error(
          fmt::format("its {} axis does not rise in steps of 1 within 0 to {}, at {}", name,
                      largest, labels[i]));
    }
  }
  return {labels.front(), labels.back()};
}

Range read_extent(const Slice& slice, const std::string& axis, Range whole) {
  const Range own{slice.own<int>("first_" + axis), slice.own<int>("last_" + axis)};
  if (own.first > own.last || !whole.contains(own.first) || !whole.contains(own.last)) {
    throw std::runtime_error(fmt::format("first_{0} and last_{0} do not lie on its axis", axis));
  }
  return own;
}

// `spans` holds each group's width at its first age or year, or only zeros if there are no groups.
std::vector<Range> groups_from(const std::vector<int>& spans, Range axis) {
  std::vector<Range> groups;
  if (spans.front() == 0) return groups;
  for (int first = axis.first; first <= axis.last; first = groups.back().last + 1) {
    const int span = spans[first - axis.first];
    if (span < 1 || span > axis.last - first + 1)
      throw std::runtime_error("its groups do not fill their axis");
    groups.push_back({first, first + span - 1});
  }
  return groups;
}

// All but the arrays.
Surface read_outline(const Slice& slice, const Grid& axes) {
  Surface outline;
  const auto& [ages, years] =
      outline.grid = {read_extent(slice, "age", axes.ages), read_extent(slice, "year", axes.years)};
  outline.last_age_is_open = slice.own<int>("last_age_is_open") != 0;
  if (slice.has("age_span")) {
    outline.age_groups =
        groups_from(slice.over({ages, {years.first, years.first}}).cells<int>("age_span"), ages);
    outline.year_groups =
        groups_from(slice.over({{ages.first, ages.first}, years}).cells<int>("year_span"), years);
  }
  return outline;
}

void read_arrays(const Slice& slice, Surface& surface) {
  surface.deaths = slice.cells<double>("deaths");
  surface.exposure = slice.cells<double>("exposure");
  surface.rate = slice.cells<double>("rate");
  if (slice.has("value") && slice.own<int>("is_plain") != 0)
    surface.value = slice.cells<double>("value");
  check_arrays(surface);
}

}  // namespace

void with_our_file(const std::filesystem::path& path,
                   const std::function<void(const hdf5::Handle&)>& use) {
  const hdf5::QuietErrors quiet;
  try {
    const hdf5::Handle root = hdf5::open_file(path);
    check_format(root);
    use(root);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", path.string(), error.what()));
  } catch (const std::runtime_error& error) {
    throw InputError(
        fmt::format("{}: this file is cut off or damaged ({}); copy it again, or make it again",
                    path.string(), error.what()));
  }
}

std::vector<CellKind> Slice::kinds() const {
  std::vector<CellKind> kinds;
  for (const int kind : cells<int>("cell")) {
    if (kind < 0 || kind > static_cast<int>(CellKind::missing))
      throw std::runtime_error("'cell' holds an unknown kind");
    kinds.push_back(static_cast<CellKind>(kind));
  }
  return kinds;
}

void for_each_slice(const hdf5::Handle& root, const ReadOptions& options, Selection& selection,
                    const std::function<void(Surface, const Slice&)>& use) {
  if (hdf5::read_attribute<std::string>(root, "kind") == "study") {
    throw InputError(
        "this is the result of a study, and holds no surfaces; 'marzipan export' gives its scores");
  }
  for (const std::string& name : hdf5::member_names(root)) {
    const hdf5::Handle group = hdf5::open_group(root, name);
    const auto population = hdf5::read_attribute<std::string>(group, "population");
    if (!selection.wants_population(population)) continue;
    const Grid axes{read_axis(group, "age", kOldestAge), read_axis(group, "year", kLastYear)};
    if (axes.size() > kMostCells) {
      throw InputError(fmt::format("it claims {} cells for each sex, and the limit is {}",
                                   axes.size(), kMostCells));
    }
    const hdf5::Dataset sex_axis(group, "sex");
    if (sex_axis.shape().size() != 1 || sex_axis.shape().front() > 4)
      throw std::runtime_error("its sex axis is too long");
    const auto sexes = sex_axis.read<std::string>();
    const hdf5::Shape shape{sexes.size(), static_cast<hsize_t>(axes.ages.size()),
                            static_cast<hsize_t>(axes.years.size())};
    for (std::size_t index = 0; index < sexes.size(); ++index) {
      const Sex sex = sex_named(sexes[index]);
      if (!selection.wants_sex(sex)) continue;
      const Slice whole(group, shape, index, axes, axes);
      Surface held = read_outline(whole, axes);
      held.population = population;
      held.sex = sex;
      Surface surface = outline(
          held, {options.ages.value_or(held.grid.ages), options.years.value_or(held.grid.years)});
      const Slice slice = whole.over(surface.grid);
      read_arrays(slice, surface);
      use(std::move(surface), slice);
    }
  }
}

}  // namespace marzipan::io
