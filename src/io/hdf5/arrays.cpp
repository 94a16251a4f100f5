#include "io/hdf5/arrays.hpp"

#include <fmt/ranges.h>
#include <hdf5_hl.h>

#include <algorithm>
#include <numeric>
#include <sstream>

namespace marzipan::io {
namespace {

template <class T, class Items, class Convert>
std::vector<T> converted(const Items& items, const Convert& convert) {
  std::vector<T> values(items.size());
  std::ranges::transform(items, values.begin(), convert);
  return values;
}

template <class T>
std::vector<T> cast(const std::vector<double>& values) {
  return converted<T>(values, [](double value) { return static_cast<T>(value); });
}

// No word that is stored starts as a list or an object does.
Json from_text(const std::string& name, const std::string& text) {
  const bool is_free_text = name == "population" || name == "failure";
  if (is_free_text || !(text.starts_with('[') || text.starts_with('{'))) return text;
  Json json = Json::parse(text, nullptr, false);
  if (json.is_discarded()) throw std::runtime_error(fmt::format("'{}' is not JSON", name));
  return json;
}

}  // namespace

Axes& Axes::scale(const char* name, Range labels) {
  std::vector<int> values(labels.size());
  std::iota(values.begin(), values.end(), labels.first);
  scales_.push_back(
      hdf5::write_dataset(group_, name, values, {shape_.emplace_back(values.size())}));
  hdf5::check(H5DSset_scale(*scales_.back(), name));
  return *this;
}

Axes& Axes::scale(const char* name, const Names& labels) {
  scales_.push_back(
      hdf5::write_dataset(group_, name, labels, {shape_.emplace_back(labels.size())}));
  hdf5::check(H5DSset_scale(*scales_.back(), name));
  return *this;
}

template <class T>
hdf5::Handle Axes::write(const std::string& name, const std::vector<T>& values, std::size_t first,
                         std::size_t count) const {
  const auto sizes = std::span(shape_).subspan(first, count);
  hdf5::Handle array = hdf5::write_dataset(group_, name, values, {sizes.begin(), sizes.end()});
  for (unsigned axis = 0; axis < count; ++axis)
    hdf5::check(H5DSattach_scale(*array, *scales_[first + axis], axis));
  return array;
}

// Labels are written as the CF conventions write flags, which netCDF tools understand.
void Axes::add(const Column& column, std::size_t first) const {
  const auto& [name, values, is_whole, labels] = column;
  const std::size_t count = shape_.size() - first;
  if (labels.empty()) {
    is_whole ? write(name, cast<int>(values), first, count) : write(name, values, first, count);
    return;
  }
  const hdf5::Handle array = write(name, cast<std::int8_t>(values), first, count);
  std::vector<std::int8_t> codes(labels.size());
  std::iota(codes.begin(), codes.end(), 0);
  hdf5::write_attribute(array, "flag_values", codes, {codes.size()});
  hdf5::write_attribute(array, "flag_meanings", fmt::format("{}", fmt::join(labels, " ")));
}

void Axes::add(const std::string& name, std::span<const Json> records) const {
  const auto values =
      converted<Json>(records, [&](const Json& record) { return record.value(name, Json()); });
  const auto all = [&](auto test) { return std::ranges::all_of(values, test); };
  const auto whole = [](const Json& value) { return value.get<int>(); };
  const auto text = [](const Json& value) {
    return value.is_string() ? value.get<std::string>() : text_of(value);
  };
  if (all(&Json::is_boolean)) {
    write(name, converted<std::int8_t>(values, whole), 0, 1);
  } else if (all(&Json::is_number_integer)) {
    write(name, converted<int>(values, whole), 0, 1);
  } else if (all([](const Json& value) { return value.is_number() || value.is_null(); })) {
    write(name, converted<double>(values, number_from), 0, 1);
  } else {
    write(name, converted<std::string>(values, text), 0, 1);
  }
}

Column read_column(const hdf5::Handle& group, const std::string& name, const hdf5::Shape& shape,
                   const hdf5::Shape& start, const hdf5::Shape& count) {
  const hdf5::Array array(group, name, shape);
  Column column{name, array.read<double>(start, count), array.type() == H5T_INTEGER};
  if (!hdf5::has_attribute(array.handle(), "flag_meanings")) return column;
  std::istringstream words(hdf5::read_attribute<std::string>(array.handle(), "flag_meanings"));
  for (std::string word; words >> word;) column.labels.push_back(word);
  const auto is_code = [&](double value) {
    return value >= 0 && value < static_cast<double>(column.labels.size());
  };
  if (!std::ranges::all_of(column.values, is_code))
    throw std::runtime_error(fmt::format("'{}' holds an unknown code", name));
  return column;
}

std::vector<Json> read_records(const hdf5::Handle& group, const Names& names, hsize_t count) {
  std::vector records(count, Json::object());
  for (const std::string& name : names) {
    const hdf5::Array array(group, name, {count});
    const auto fill = [&](const auto& values, const auto& convert) {
      for (std::size_t k = 0; k < count; ++k) records[k][name] = convert(values[k]);
    };
    if (array.type() == H5T_STRING) {
      fill(array.read<std::string>(), [&](const auto& text) { return from_text(name, text); });
    } else if (array.type() == H5T_INTEGER) {
      fill(array.read<int>(), std::identity());
    } else {
      fill(array.read<double>(), std::identity());
    }
  }
  return records;
}

Sex sex_named(const std::string& text) {
  for (const Sex sex : {Sex::female, Sex::male, Sex::total, Sex::unstated}) {
    if (to_string(sex) == text) return sex;
  }
  throw std::runtime_error("it holds the unknown sex '" + text + "'");
}

Json extent_of(const Surface& surface) {
  const auto& [ages, years] = surface.grid;
  return {{"population", surface.population}, {"sex", to_string(surface.sex)},
          {"first_age", ages.first},          {"last_age", ages.last},
          {"first_year", years.first},        {"last_year", years.last}};
}

Grid grid_from(const Json& extent) {
  return {{extent.at("first_age"), extent.at("last_age")},
          {extent.at("first_year"), extent.at("last_year")}};
}

}  // namespace marzipan::io
