// The data of a cube that another program has saved. It may have lost its root's attributes, some
// of its arrays, or any ages, years and sexes; an axis may be a single value, or stand elsewhere.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/hdf5/arrays.hpp"
#include "io/hdf5/stored.hpp"
#include "io/text/text.hpp"
#include "io/text/words.hpp"

namespace marzipan::io {
namespace {

using hdf5::Array;
using hdf5::Handle;

bool has_data(const Handle& group) {
  return hdf5::has_member(group, "age") && std::ranges::any_of(kMeasures, [&](Measure measure) {
           return hdf5::has_member(group, std::string(to_string(measure)));
         });
}

class EditedGroup {
 public:
  EditedGroup(const TextFile& file, const Handle& group)
      : file_(file),
        group_(group),
        ages_(axis("age", kOldestAge)),
        years_(axis("year", kLastYear)) {
    if (!hdf5::has_member(group, "sex")) return;
    sexes_.clear();
    for (const std::string& label : Array(group, "sex").read<std::string>()) {
      if (!label.empty() && !try_sex(label))
        file.fail(
            fmt::format("the sex {} is not known; write female, male or total", shown(label)));
      sexes_.push_back(try_sex(label).value_or(Sex::unstated));
    }
  }

  void add_layers(const std::string& population, Selection& selection,
                  std::vector<Layer>& layers) const {
    const std::optional<Cube> age_spans = cube("age_span");
    const std::optional<Cube> year_spans = cube("year_span");
    for (const Measure measure : kMeasures) {
      const std::optional<Cube> values = cube(std::string(to_string(measure)));
      for (std::size_t sex = 0; values && sex < sexes_.size(); ++sex) {
        if (!selection.wants_sex(sexes_[sex])) continue;
        const LayerBuilder cells = cells_of(*values, measure, sex, age_spans, year_spans);
        if (cells.empty()) continue;
        layers.push_back(cells.build(file_, population));
        if (extent("last_age_is_open", sex) && extent("last_age", sex)) continue;
        layers.back().notes.push_back(file_.path.string() +
                                      " has no last_age and last_age_is_open for each sex, so its "
                                      "last age is taken as closed");
      }
    }
  }

 private:
  struct Cube {
    std::vector<double> values;
    std::array<std::size_t, 3> strides{};  // of sex, age and year
    bool has_any = false;                  // above 0

    double at(std::size_t sex, std::size_t age, std::size_t year) const {
      return values[sex * strides[0] + age * strides[1] + year * strides[2]];
    }
  };

  std::vector<int> axis(const std::string& name, int largest) const {
    if (!hdf5::has_member(group_, name)) return {0};
    std::vector<int> labels;
    for (const double label : Array(group_, name).read<double>()) {
      if (!(label >= 0 && label <= largest && label == std::floor(label)))
        file_.fail(fmt::format("the {} {} is not a whole number from 0 to {}; correct that axis",
                               name, label, largest));
      labels.push_back(static_cast<int>(label));
    }
    return labels;
  }

  // With no scales attached, the axes are in the usual order, less any of a single value.
  std::optional<Cube> cube(const std::string& name) const {
    if (!hdf5::has_member(group_, name)) return std::nullopt;
    const Array array(group_, name);
    const Names usual{"sex", "age", "year"};
    const std::array sizes{sexes_.size(), ages_.size(), years_.size()};
    Names axes = array.axis_names();
    if (!std::ranges::all_of(axes,
                             [&](const auto& each) { return std::ranges::count(usual, each) > 0; }))
      axes.clear();
    for (std::size_t k = 0, given = axes.size(); k < usual.size() && given == 0; ++k) {
      if (array.shape().size() == usual.size() || sizes[k] > 1) axes.push_back(usual[k]);
    }
    Cube cube;
    std::size_t stride = 1;
    bool matches = axes.size() == array.shape().size();
    for (std::size_t k = axes.size(); matches && k-- > 0; stride *= array.shape()[k]) {
      const std::size_t which = std::ranges::find(usual, axes[k]) - usual.begin();
      matches = array.shape()[k] == sizes[which] && std::exchange(cube.strides[which], stride) == 0;
    }
    if (!matches || stride != sizes[0] * sizes[1] * sizes[2] || stride == 0)
      file_.fail(
          fmt::format("'{}' does not match the axes sex, age and year; save it with those", name));
    if (hdf5::has_attribute(array.handle(), "scale_factor") ||
        hdf5::has_attribute(array.handle(), "add_offset"))
      file_.fail(fmt::format("'{}' is packed with a scale; save it as plain numbers", name));
    cube.values = array.read<double>();
    cube.has_any = std::ranges::any_of(cube.values, [](double value) { return value > 0; });
    return cube;
  }

  // As marzipan wrote it, which is of no use once there are other sexes than it was for.
  std::optional<double> extent(const std::string& name, std::size_t sex) const {
    if (!hdf5::has_member(group_, name)) return std::nullopt;
    const std::vector<double> values = Array(group_, name).read<double>();
    return values.size() == sexes_.size() ? std::optional(values[sex]) : std::nullopt;
  }

  static int width(const std::optional<Cube>& spans, std::size_t sex, std::size_t age,
                   std::size_t year, int widest) {
    if (!spans || !spans->has_any) return 1;
    const double span = spans->at(sex, age, year);
    return span >= 1 && span <= widest ? static_cast<int>(span) : 0;
  }

  LayerBuilder cells_of(const Cube& cube, Measure measure, std::size_t sex,
                        const std::optional<Cube>& age_spans,
                        const std::optional<Cube>& year_spans) const {
    constexpr double kFillValue = 1e30;  // netCDF's is above it
    if (hdf5::has_member(group_, "open_ages"))
      file_.fail(
          "its open group changes between years, which only marzipan's own cubes keep; export it "
          "as CSV, and edit that");
    const double open_age =
        extent("last_age_is_open", sex) > 0 ? extent("last_age", sex).value_or(kMissing) : kMissing;
    LayerBuilder cells(sexes_[sex], measure);
    for (std::size_t age = 0; age < ages_.size(); ++age) {
      const int ages = width(age_spans, sex, age, 0, kOldestAge - ages_[age] + 1);
      for (std::size_t year = 0; year < years_.size() && ages > 0 && !(ages_[age] > open_age);
           ++year) {
        const int years = width(year_spans, sex, 0, year, kLastYear - years_[year] + 1);
        const double value = cube.at(sex, age, year);
        if (value < 0) {
          file_.fail(fmt::format("{} is {} at age {} in {}; give 0 or more, or NaN",
                                 to_string(measure), value, ages_[age], years_[year]));
        }
        if (years == 0) continue;
        cells.add(0, {years_[year], years_[year] + years - 1},
                  {ages_[age], ages_[age] == open_age, ages},
                  value < kFillValue ? value : kMissing);
      }
    }
    return cells;
  }

  const TextFile& file_;
  const Handle& group_;
  std::vector<int> ages_;
  std::vector<int> years_;
  std::vector<Sex> sexes_{Sex::unstated};
};

}  // namespace

std::vector<Layer> read_edited_cube(const std::filesystem::path& path, const std::string& fault,
                                    Selection& selection) {
  const TextFile file{.path = path};
  const hdf5::QuietErrors quiet;
  std::vector<Layer> layers;
  bool is_found = false;
  const auto add = [&](const Handle& group, const std::string& name) {
    if (!has_data(group)) return;
    is_found = true;
    const std::string population = hdf5::has_attribute(group, "population")
                                       ? hdf5::read_attribute<std::string>(group, "population")
                                       : name;
    if (selection.wants_population(population))
      EditedGroup(file, group).add_layers(population, selection, layers);
  };
  try {
    const Handle root = hdf5::open_file(path);
    add(root, "");
    for (const std::string& name : hdf5::member_names(root)) {
      if (hdf5::is_group(root, name)) add(hdf5::open_group(root, name), name);
    }
  } catch (const InputError&) {
    throw;
  } catch (const std::runtime_error& error) {
    file.fail(fmt::format("this file is cut off or damaged ({}); copy it again, or make it again",
                          error.what()));
  }
  if (!is_found) file.fail(fault);
  return layers;
}

}  // namespace marzipan::io
