#include "io/hdf5/hdf5.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <stdexcept>
#include <type_traits>

namespace marzipan::io::hdf5 {
namespace {

constexpr unsigned kInCreationOrder = H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED;
constexpr unsigned kDeflateLevel = 1;  // higher levels gain little on real numbers

herr_t keep_innermost(unsigned depth, const H5E_error2_t* error, void* cause) {
  if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(cause) = error->desc;
  return 0;
}

// netCDF needs the creation order. Without times, the same result makes the same bytes.
Handle creation_properties(hid_t kind) {
  Handle properties(H5Pcreate(kind));
  check(H5Pset_attr_creation_order(*properties, kInCreationOrder));
  check(H5Pset_obj_track_times(*properties, false));
  if (kind != H5P_DATASET_CREATE) check(H5Pset_link_creation_order(*properties, kInCreationOrder));
  return properties;
}

void compress(const Handle& properties, Shape chunk) {
  constexpr hsize_t kLongestSide = 256;  // so that a window of a fine grid reads little else
  for (hsize_t& side : chunk) side = std::min(side, kLongestSide);
  if (chunk.size() > 2) chunk.front() = 1;
  check(H5Pset_chunk(*properties, static_cast<int>(chunk.size()), chunk.data()));
  check(H5Pset_shuffle(*properties));
  check(H5Pset_deflate(*properties, kDeflateLevel));
}

Handle space_of(const Shape& shape) {
  return Handle(H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr));
}

// The values as HDF5 wants them in memory: numbers as they are, and strings as pointers.
template <class T>
const std::vector<T>& raw(const std::vector<T>& numbers) {
  return numbers;
}

std::vector<const char*> raw(const std::vector<std::string>& strings) {
  std::vector<const char*> pointers;
  pointers.reserve(strings.size());
  for (const std::string& text : strings) pointers.push_back(text.c_str());
  return pointers;
}

}  // namespace

std::int64_t check(std::int64_t result) {
  if (result >= 0) return result;
  std::string cause = "no cause given";
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_innermost, &cause);
  throw std::runtime_error(fmt::format("HDF5 failed: {}", cause.substr(0, cause.find('\n'))));
}

QuietErrors::QuietErrors() {
  static std::recursive_mutex mutex;
  turn_ = std::unique_lock(mutex);
  H5Eget_auto2(H5E_DEFAULT, &printer_, &printer_data_);
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

QuietErrors::~QuietErrors() { H5Eset_auto2(H5E_DEFAULT, printer_, printer_data_); }

Handle create_memory_file() {
  constexpr std::size_t kGrowth = 1 << 20;
  const Handle access(H5Pcreate(H5P_FILE_ACCESS));
  check(H5Pset_fapl_core(*access, kGrowth, false));
  check(H5Pset_file_locking(*access, false, true));
  // HDF5 first tries to load a file of this name, and no file's name ends in a slash.
  return Handle(
      H5Fcreate("in memory/", H5F_ACC_TRUNC, *creation_properties(H5P_FILE_CREATE), *access));
}

std::string file_bytes(const Handle& file) {
  check(H5Fflush(*file, H5F_SCOPE_LOCAL));
  std::string bytes(check(H5Fget_file_image(*file, nullptr, 0)), '\0');
  check(H5Fget_file_image(*file, bytes.data(), bytes.size()));
  return bytes;
}

Handle create_group(const Handle& parent, const std::string& name) {
  return Handle(H5Gcreate2(*parent, name.c_str(), H5P_DEFAULT,
                           *creation_properties(H5P_GROUP_CREATE), H5P_DEFAULT));
}

template <class T>
void write_attribute(const Handle& owner, const char* name, const std::vector<T>& values,
                     const Shape& shape) {
  const Handle type = type_of<T>();
  const Handle attribute(
      H5Acreate2(*owner, name, *type, *space_of(shape), H5P_DEFAULT, H5P_DEFAULT));
  check(H5Awrite(*attribute, *type, raw(values).data()));
}

template <class T>
Handle write_dataset(const Handle& group, const std::string& name, const std::vector<T>& values,
                     const Shape& shape) {
  const Handle type = type_of<T>();
  const Handle properties = creation_properties(H5P_DATASET_CREATE);
  if (shape.size() > 1) compress(properties, shape);
  if constexpr (std::is_same_v<T, double>) {
    const double missing = std::numeric_limits<double>::quiet_NaN();
    check(H5Pset_fill_value(*properties, *type, &missing));
  }
  Handle dataset(H5Dcreate2(*group, name.c_str(), *type, *space_of(shape), H5P_DEFAULT, *properties,
                            H5P_DEFAULT));
  check(H5Dwrite(*dataset, *type, H5S_ALL, H5S_ALL, H5P_DEFAULT, raw(values).data()));
  return dataset;
}

using Name = const std::string&;
template void write_attribute(const Handle&, const char*, const std::vector<int>&, const Shape&);
template void write_attribute(const Handle&, const char*, const std::vector<std::int8_t>&,
                              const Shape&);
template void write_attribute(const Handle&, const char*, const std::vector<std::uint64_t>&,
                              const Shape&);
template void write_attribute(const Handle&, const char*, const std::vector<std::string>&,
                              const Shape&);
template Handle write_dataset(const Handle&, Name, const std::vector<double>&, const Shape&);
template Handle write_dataset(const Handle&, Name, const std::vector<int>&, const Shape&);
template Handle write_dataset(const Handle&, Name, const std::vector<std::int8_t>&, const Shape&);
template Handle write_dataset(const Handle&, Name, const std::vector<std::string>&, const Shape&);

}  // namespace marzipan::io::hdf5
