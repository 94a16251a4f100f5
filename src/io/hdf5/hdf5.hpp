#pragma once

// A thin layer over HDF5's C interface. Every failure throws std::runtime_error with one line.

#include <hdf5.h>

#include <cstdint>
#include <mutex>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace marzipan::io::hdf5 {

// Takes what any HDF5 call returns, where a negative value means failure.
std::int64_t check(std::int64_t result);

// Owns an identifier of any kind: file, group, dataset, type, space or property list.
class Handle {
 public:
  explicit Handle(hid_t id) : id_(check(id)) {}
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}
  Handle& operator=(Handle&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  ~Handle() {
    if (id_ != H5I_INVALID_HID) H5Idec_ref(id_);
  }

  hid_t operator*() const { return id_; }

 private:
  hid_t id_;
};

// Hold one over any use of HDF5, which takes one thread at a time. It also keeps HDF5 from printing
// its error stack, and then gives a host program its own setting back.
class QuietErrors {
 public:
  QuietErrors();
  QuietErrors(const QuietErrors&) = delete;
  QuietErrors& operator=(const QuietErrors&) = delete;
  ~QuietErrors();

 private:
  std::unique_lock<std::recursive_mutex> turn_;
  H5E_auto2_t printer_ = nullptr;
  void* printer_data_ = nullptr;
};

// Files are built in memory, because HDF5 cannot close a file on a full disk and then crashes at
// exit. It also leaves nothing to lock.
Handle create_memory_file();
std::string file_bytes(const Handle& file);

Handle create_group(const Handle& parent, const std::string& name);

// `T` is double, int, std::int8_t, std::uint64_t or std::string. An empty shape means a scalar.
using Shape = std::vector<hsize_t>;

template <class T>
Handle type_of() {
  if constexpr (std::is_same_v<T, double>) return Handle(H5Tcopy(H5T_NATIVE_DOUBLE));
  if constexpr (std::is_same_v<T, int>) return Handle(H5Tcopy(H5T_NATIVE_INT));
  if constexpr (std::is_same_v<T, std::int8_t>) return Handle(H5Tcopy(H5T_NATIVE_INT8));
  if constexpr (std::is_same_v<T, std::uint64_t>) return Handle(H5Tcopy(H5T_NATIVE_UINT64));
  Handle text(H5Tcopy(H5T_C_S1));
  check(H5Tset_size(*text, H5T_VARIABLE));
  check(H5Tset_cset(*text, H5T_CSET_UTF8));
  return text;
}

template <class T>
void write_attribute(const Handle& owner, const char* name, const std::vector<T>& values,
                     const Shape& shape);

template <class T>
void write_attribute(const Handle& owner, const char* name, const T& value) {
  write_attribute(owner, name, std::vector{value}, {});
}

// With more than one axis it is compressed. With three, no chunk spans two indices of the first.
template <class T>
Handle write_dataset(const Handle& group, const std::string& name, const std::vector<T>& values,
                     const Shape& shape);

}  // namespace marzipan::io::hdf5
