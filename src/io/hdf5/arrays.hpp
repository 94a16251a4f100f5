#pragma once

// Columns and attributes as HDF5 arrays, for both layouts: the cube, and a study's table.

#include <span>

#include "core/json.hpp"
#include "io/hdf5/hdf5_input.hpp"

namespace marzipan::io {

using Names = std::vector<std::string>;

// Dimension scales, and the arrays that lie along the first few of them.
class Axes {
 public:
  explicit Axes(const hdf5::Handle& group) : group_(group) {}

  Axes& scale(const char* name, Range labels);
  Axes& scale(const char* name, const Names& labels);

  // Along all the axes, from the `first`.
  void add(const Column& column, std::size_t first = 0) const;

  // Along the first axis. A number, a word or any other JSON, as each record has it under `name`.
  void add(const std::string& name, std::span<const Json> records) const;

 private:
  template <class T>
  hdf5::Handle write(const std::string& name, const std::vector<T>& values, std::size_t first,
                     std::size_t count) const;

  const hdf5::Handle& group_;
  std::vector<hdf5::Handle> scales_;
  hdf5::Shape shape_;
};

// A block of an array, which must have that shape.
Column read_column(const hdf5::Handle& group, const std::string& name, const hdf5::Shape& shape,
                   const hdf5::Shape& start, const hdf5::Shape& count);

// The other way from Axes::add().
std::vector<Json> read_records(const hdf5::Handle& group, const Names& names, hsize_t count);

Sex sex_named(const std::string& text);

// A record with the population, the sex, and the ends of the window as first_age and so on.
Json extent_of(const Surface& surface);
Grid grid_from(const Json& extent);

// In study.cpp.
void write_study(const hdf5::Handle& root, const Dataset& study);
std::vector<Part> read_study(const hdf5::Handle& root);

}  // namespace marzipan::io
