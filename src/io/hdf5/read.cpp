// A dataset from a cube. Only the chunks of the wanted populations, sexes and window are read.

#include <fmt/format.h>

#include <utility>

#include "core/surface.hpp"
#include "io/hdf5/arrays.hpp"
#include "io/hdf5/stored.hpp"
#include "io/limits.hpp"
#include "marzipan/error.hpp"
#include "marzipan/version.hpp"

namespace marzipan::io {
namespace {

namespace fs = std::filesystem;
using hdf5::Handle;

std::string text_or_none(const Handle& root, const char* name) {
  return hdf5::has_attribute(root, name) ? hdf5::read_attribute<std::string>(root, name) : "";
}

bool is_ours(const Handle& root) {
  try {
    return text_or_none(root, "format") == "marzipan";
  } catch (const std::runtime_error&) {
    return false;
  }
}

Dataset heading_of(const Handle& root) {
  if (!is_ours(root)) return {};
  if (const int format = hdf5::read_attribute<int>(root, "format_version");
      format > kFormatVersion) {
    throw InputError(
        fmt::format("this file has format version {}, and marzipan {} reads up to version {}; use "
                    "a newer marzipan",
                    format, version(), kFormatVersion));
  }
  Dataset dataset{.kind = hdf5::read_attribute<std::string>(root, "kind"),
                  .settings = text_or_none(root, "settings"),
                  .program_version = hdf5::read_attribute<std::string>(root, "program_version"),
                  .input_checksum = text_or_none(root, "input_checksum")};
  if (hdf5::has_attribute(root, "seed"))
    dataset.seed = hdf5::read_attribute<std::uint64_t>(root, "seed");
  return dataset;
}

// Whatever goes wrong inside becomes an InputError of one line that names the file.
Dataset with_our_file(const fs::path& path,
                      const std::function<void(const Handle&, Dataset&)>& add_parts) {
  const auto damaged = [&](const std::exception& error) {
    return InputError(
        fmt::format("{}: this file is cut off or damaged ({}); copy it again, or make it again",
                    path.string(), error.what()));
  };
  const hdf5::QuietErrors quiet;
  try {
    const Handle root = hdf5::open_file(path);
    Dataset dataset = heading_of(root);
    dataset.files = {path};
    add_parts(root, dataset);
    return dataset;
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", path.string(), error.what()));
  } catch (const std::runtime_error& error) {
    throw damaged(error);
  } catch (const Json::exception& error) {
    throw damaged(error);
  }
}

// The arrays of a result, beside the data.
struct Contents {
  Names columns;
  Names attributes;
};

// Where the root lists none, those that format 1 fixes for the kind.
Contents contents_of(const Handle& root, const Handle& group, const std::string& kind) {
  Contents contents;
  auto& [columns, attributes] = contents;
  if (kind == "fit") {
    columns = {"log_observed",  "log_fitted", "log_smooth", "cohort_effect",
               "period_effect", "residual",   "fitted_rate"};
    if (hdf5::has_member(group, "log_lower")) {
      columns.insert(columns.end(), {"log_lower", "log_upper", "cohort_lower", "cohort_upper",
                                     "period_lower", "period_upper"});
    }
    columns.emplace_back("cell");
    attributes = {"parameters", "cohorts",   "periods", "score",      "solver",
                  "status",     "objective", "gap",     "iterations", "warnings"};
  } else if (kind == "cv") {
    contents = {{"fold", "log_observed", "log_predicted", "cell"},
                {"tuning", "folds", "mae", "mse", "cells", "solver", "status", "gap", "warnings"}};
  } else if (kind == "simulation") {
    columns = {"true_log_rate", "true_cohort_effect", "true_period_effect"};
  } else if (kind != "cube") {
    columns = Json::parse(hdf5::read_attribute<std::string>(root, "columns"));
    attributes = {"details"};
  }
  if (!hdf5::has_attribute(root, "attributes")) return contents;
  return {Json::parse(text_or_none(root, "columns")),
          Json::parse(text_or_none(root, "attributes"))};
}

Range read_axis(const Handle& group, const std::string& name, int largest) {
  const hdf5::Array axis(group, name);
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

// `spans` holds each group's width at its first age or year, or only zeros if there are no groups.
std::vector<Range> groups_from(const Column& spans, Range axis) {
  std::vector<Range> groups;
  if (spans.values.front() == 0) return groups;
  for (int first = axis.first; first <= axis.last; first = groups.back().last + 1) {
    const double span = spans.values[first - axis.first];
    if (!(span >= 1 && span <= axis.last - first + 1))
      throw std::runtime_error("its groups do not fill their axis");
    groups.push_back({first, first + static_cast<int>(span) - 1});
  }
  return groups;
}

class Population {
 public:
  Population(const Handle& group, std::string name)
      : group_(group),
        name_(std::move(name)),
        axes_{read_axis(group, "age", kOldestAge), read_axis(group, "year", kLastYear)} {
    if (axes_.size() > kMostCells) {
      throw InputError(fmt::format("it claims {} cells for each sex, and the limit is {}",
                                   axes_.size(), kMostCells));
    }
    const hdf5::Array axis(group, "sex");
    if (axis.shape().size() != 1 || axis.shape().front() > 4)
      throw std::runtime_error("its sex axis is too long");
    Names names{"sex", "first_age", "last_age", "first_year", "last_year", "last_age_is_open"};
    if (hdf5::has_member(group, "value")) names.emplace_back("is_plain");
    for (const char* name : {"open_ages", "death_counts", "exposure_counts"}) {
      if (hdf5::has_member(group, name)) names.emplace_back(name);
    }
    extents_ = read_records(group, names, axis.shape().front());
  }

  void check_form() const {
    for (hsize_t sex = 0; sex < extents_.size(); ++sex) outline_of(sex);
    for (const char* name : {"deaths", "exposure", "rate"}) {
      const Names axes = hdf5::Array(group_, name).axis_names();
      if (!axes.empty() && axes != Names{"sex", "age", "year"})
        throw std::runtime_error("its axes are out of order");
    }
  }

  void add_parts(const Contents& contents, const ReadOptions& options, Selection& selection,
                 std::vector<Part>& parts) const {
    const std::vector<Json> records = read_records(group_, contents.attributes, extents_.size());
    for (hsize_t sex = 0; sex < extents_.size(); ++sex) {
      if (!selection.wants_sex(sex_named(extents_[sex].at("sex")))) continue;
      const Surface held = outline_of(sex);
      const Grid wanted{options.ages.value_or(held.grid.ages),
                        options.years.value_or(held.grid.years)};
      Part& part = parts.emplace_back(Part{data(sex, outline(held, wanted))});
      for (const std::string& name : contents.columns)
        part.columns.push_back(cells(name, sex, part.surface.grid));
      part.attributes = text_of(records[sex].value("details", records[sex]));
      if (part.has("log_lower") && wanted != held.grid) part.fitted_to = data(sex, held);
    }
  }

 private:
  Column cells(const std::string& name, hsize_t sex, const Grid& grid) const {
    const auto size = [](int count) { return static_cast<hsize_t>(count); };
    return read_column(
        group_, name, {extents_.size(), size(axes_.ages.size()), size(axes_.years.size())},
        {sex, size(grid.ages.first - axes_.ages.first), size(grid.years.first - axes_.years.first)},
        {1, size(grid.ages.size()), size(grid.years.size())});
  }

  // All but the arrays.
  Surface outline_of(hsize_t sex) const {
    Surface surface;
    surface.population = name_;
    surface.sex = sex_named(extents_[sex].at("sex"));
    surface.last_age_is_open = extents_[sex].at("last_age_is_open") != 0;
    surface.open_ages = extents_[sex].value("open_ages", std::vector<int>());
    const auto& [ages, years] = surface.grid = grid_from(extents_[sex]);
    if (!surface.open_ages.empty() && std::ssize(surface.open_ages) != years.size())
      throw std::runtime_error("its open ages do not match its years");
    for (const auto& [own, whole] : {std::pair{ages, axes_.ages}, {years, axes_.years}}) {
      if (own.first > own.last || !whole.contains(own.first) || !whole.contains(own.last))
        throw std::runtime_error("a sex's first and last ages or years do not lie on their axis");
    }
    if (!hdf5::has_member(group_, "age_span")) return surface;
    surface.age_groups =
        groups_from(cells("age_span", sex, {ages, {years.first, years.first}}), ages);
    surface.year_groups =
        groups_from(cells("year_span", sex, {{ages.first, ages.first}, years}), years);
    return surface;
  }

  Surface data(hsize_t sex, Surface surface) const {
    surface.deaths = cells("deaths", sex, surface.grid).values;
    surface.exposure = cells("exposure", sex, surface.grid).values;
    surface.rate = cells("rate", sex, surface.grid).values;
    if (extents_[sex].value("is_plain", 0) != 0)
      surface.value = cells("value", sex, surface.grid).values;
    const auto counts = [&](const char* name) {
      return counts_within(extents_[sex].value(name, std::vector<Count>()), surface);
    };
    surface.death_counts = counts("death_counts");
    surface.exposure_counts = counts("exposure_counts");
    check_arrays(surface);
    return surface;
  }

  const Handle& group_;
  std::string name_;
  Grid axes_;
  std::vector<Json> extents_;  // by sex
};

// A user may have put other things beside them.
Names population_groups(const Handle& root) {
  Names names = hdf5::member_names(root);
  std::erase_if(names, [&](const std::string& name) {
    return !hdf5::is_group(root, name) || !hdf5::has_member(hdf5::open_group(root, name), "age");
  });
  if (names.empty()) throw std::runtime_error("it has no population");
  return names;
}

}  // namespace

std::optional<std::string> fault_as_cube(const fs::path& path) {
  std::optional<std::string> fault;
  with_our_file(path, [&](const Handle& root, Dataset& dataset) {
    if (!is_ours(root)) {
      fault =
          "this is an HDF5 file, but not one of marzipan's; save its data as CSV, and give that";
    } else if (dataset.kind != "study") {
      try {
        for (const std::string& name : population_groups(root)) {
          const Handle group = hdf5::open_group(root, name);
          Population(group, hdf5::read_attribute<std::string>(group, "population")).check_form();
        }
      } catch (const InputError&) {
        throw;
      } catch (const std::runtime_error& error) {
        fault = fmt::format("this file is cut off or damaged ({}); copy it again, or make it again",
                            error.what());
      }
    }
  });
  return fault;
}

Dataset read_heading(const fs::path& path) {
  return with_our_file(path, [](const Handle&, Dataset&) {});
}

Dataset read_hdf5(const fs::path& path, const ReadOptions& options, Selection& selection,
                  bool data_only) {
  return with_our_file(path, [&](const Handle& root, Dataset& dataset) {
    if (dataset.kind == "study" && data_only) {
      throw InputError(
          "this is the result of a study, and holds no surfaces; 'export' gives its scores, "
          "or 'load' in R and Python");
    }
    if (dataset.kind == "study") {
      dataset.parts = read_study(root);
      return;
    }
    for (const std::string& name : population_groups(root)) {
      const Handle group = hdf5::open_group(root, name);
      const auto population = hdf5::read_attribute<std::string>(group, "population");
      if (!selection.wants_population(population)) continue;
      Population(group, population)
          .add_parts(data_only ? Contents() : contents_of(root, group, dataset.kind), options,
                     selection, dataset.parts);
    }
  });
}

}  // namespace marzipan::io
