#pragma once

// Reading HDF5 files that may be damaged or foreign. Every failure throws std::runtime_error, and
// nothing is allocated on the file's word alone.

#include <filesystem>
#include <string>
#include <vector>

#include "io/hdf5/hdf5.hpp"

namespace marzipan::io::hdf5 {

// Without locking, which fails on many cluster file systems.
Handle open_file(const std::filesystem::path& path);

// In the order in which they were made, if that is known.
std::vector<std::string> member_names(const Handle& group);
bool has_member(const Handle& group, const std::string& name);
bool is_group(const Handle& parent, const std::string& name);
Handle open_group(const Handle& parent, const std::string& name);

bool has_attribute(const Handle& owner, const char* name);

// `T` is int, std::uint64_t or std::string.
template <class T>
T read_attribute(const Handle& owner, const char* name);

class Array {
 public:
  Array(const Handle& group, const std::string& name);
  Array(const Handle& group, const std::string& name, const Shape& expected);

  const Handle& handle() const { return array_; }
  const Shape& shape() const { return shape_; }
  H5T_class_t type() const { return H5Tget_class(*Handle(H5Dget_type(*array_))); }

  // Those of the dimension scales that are attached to it; none, unless every axis has one.
  std::vector<std::string> axis_names() const;

  // A block of it. `T` is double, int or std::string.
  template <class T>
  std::vector<T> read(const Shape& start, const Shape& count) const;

  template <class T>
  std::vector<T> read() const {
    return read<T>(Shape(shape_.size(), 0), shape_);
  }

 private:
  Handle array_;
  Shape shape_;
};

}  // namespace marzipan::io::hdf5
