#pragma once

#include <hdf5_hl.h>

#include <filesystem>
#include <string>
#include <vector>

#include "io/hdf5/hdf5.hpp"

namespace marzipan::testing {

// Reads a file through HDF5's own calls, with no knowledge of the cube's layout.
class Hdf5Reader {
 public:
  explicit Hdf5Reader(const std::filesystem::path& path) : file_(open(path)) {}

  std::vector<double> numbers(const std::string& name) const {
    return values<double>(name, H5T_NATIVE_DOUBLE);
  }

  std::vector<std::string> strings(const std::string& name) const {
    std::vector<std::string> strings;
    for (char* text : values<char*>(name, *Handle(H5Dget_type(*dataset(name))))) {
      strings.push_back(take(text));
    }
    return strings;
  }

  std::string text_attribute(const std::string& owner, const char* name) const {
    const Handle attribute(H5Aopen_by_name(*file_, owner.c_str(), name, H5P_DEFAULT, H5P_DEFAULT));
    char* text = nullptr;
    io::hdf5::check(H5Aread(*attribute, *Handle(H5Aget_type(*attribute)), &text));
    return take(text);
  }

  unsigned long root_number(const char* name) const {
    unsigned long value = 0;
    io::hdf5::check(H5LTget_attribute_ulong(*file_, "/", name, &value));
    return value;
  }

  bool has_scale(const std::string& name, unsigned axis, const std::string& scale) const {
    return H5DSis_attached(*dataset(name), *dataset(scale), axis) > 0;
  }

 private:
  using Handle = io::hdf5::Handle;

  static Handle open(const std::filesystem::path& path) {
    const Handle access(H5Pcreate(H5P_FILE_ACCESS));
    io::hdf5::check(H5Pset_file_locking(*access, false, true));
    return Handle(H5Fopen(path.c_str(), H5F_ACC_RDONLY, *access));
  }

  static std::string take(char* text) {
    std::string copy = text == nullptr ? "" : text;
    H5free_memory(text);
    return copy;
  }

  Handle dataset(const std::string& name) const {
    return Handle(H5Dopen2(*file_, name.c_str(), H5P_DEFAULT));
  }

  template <class T>
  std::vector<T> values(const std::string& name, hid_t type) const {
    const Handle data = dataset(name);
    std::vector<T> values(H5Sget_simple_extent_npoints(*Handle(H5Dget_space(*data))));
    io::hdf5::check(H5Dread(*data, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
    return values;
  }

  Handle file_;
};

}  // namespace marzipan::testing
