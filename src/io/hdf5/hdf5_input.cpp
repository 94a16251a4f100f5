#include "io/hdf5/hdf5_input.hpp"

#include <fmt/ranges.h>
#include <hdf5_hl.h>

#include <array>
#include <functional>
#include <numeric>
#include <stdexcept>
#include <type_traits>

#include "io/limits.hpp"

namespace marzipan::io::hdf5 {
namespace {

constexpr double kMostSexes = 4;
constexpr double kBestCompression = 1100;  // deflate cannot pass 1,032 to 1

double product(const Shape& shape) {
  return std::accumulate(shape.begin(), shape.end(), 1.0, std::multiplies<double>());
}

// A link of any other kind could lead to another file.
Handle open_member(const Handle& group, const std::string& name) {
  if (!has_member(group, name)) throw std::runtime_error(fmt::format("it has no '{}'", name));
  H5L_info_t link{};
  check(H5Lget_info(*group, name.c_str(), &link, H5P_DEFAULT));
  if (link.type != H5L_TYPE_HARD)
    throw std::runtime_error(fmt::format("'{}' is only a link", name));
  return Handle(H5Oopen(*group, name.c_str(), H5P_DEFAULT));
}

void check_stored(const Handle& dataset, const std::string& name, const Shape& shape) {
  const Handle properties(H5Dget_create_plist(*dataset));
  Shape chunk(shape.size(), 1);
  const H5D_layout_t layout = H5Pget_layout(*properties);
  if (layout == H5D_CHUNKED)
    check(H5Pget_chunk(*properties, static_cast<int>(chunk.size()), chunk.data()));
  if (layout == H5D_VIRTUAL || H5Pget_external_count(*properties) != 0) {
    throw std::runtime_error(fmt::format("'{}' is stored in another file", name));
  }
  const double claimed = std::max(product(shape), product(chunk));
  if (claimed > kMostSexes * kMostCells) {
    throw std::runtime_error(
        fmt::format("'{}' claims {} values, and the limit is {} cells for each sex", name,
                    fmt::join(shape, " x "), kMostCells));
  }
  hsize_t file_size = 0;
  check(H5Fget_filesize(*Handle(H5Iget_file_id(*dataset)), &file_size));
  const auto stored = static_cast<double>(std::min(H5Dget_storage_size(*dataset), file_size));
  const auto bytes_each = static_cast<double>(H5Tget_size(*Handle(H5Dget_type(*dataset))));
  if (claimed * bytes_each > kBestCompression * stored) {
    throw std::runtime_error(fmt::format("'{}' claims {} values, and does not hold them", name,
                                         fmt::join(shape, " x ")));
  }
}

template <class Read>
std::vector<std::string> read_fixed_strings(const Handle& stored_type, std::size_t count,
                                            const Read& read) {
  constexpr std::size_t kMostBytes = 64 << 20;
  const std::size_t size = H5Tget_size(*stored_type);
  if (H5Tget_class(*stored_type) != H5T_STRING || size > kMostBytes / (count + 1))
    throw std::runtime_error("some text is not stored as text");
  std::string bytes(count * size, '\0');
  check(read(*stored_type, bytes.data()));
  std::vector<std::string> texts;
  for (std::size_t k = 0; k < count; ++k) {
    const std::string text = bytes.substr(k * size, size);
    texts.push_back(text.substr(0, text.find('\0')));
  }
  return texts;
}

// Calls read(type, buffer) to fill `count` values.
template <class T, class Read>
std::vector<T> read_values(const Handle& stored_type, std::size_t count, const Read& read) {
  if constexpr (std::is_same_v<T, std::string>) {
    if (check(H5Tis_variable_str(*stored_type)) == 0)
      return read_fixed_strings(stored_type, count, read);
    std::vector<char*> pointers(count, nullptr);
    check(read(*Handle(H5Tget_native_type(*stored_type, H5T_DIR_ASCEND)), pointers.data()));
    std::vector<std::string> texts;
    for (char* pointer : pointers) {
      texts.emplace_back(pointer == nullptr ? "" : pointer);
      H5free_memory(pointer);
    }
    return texts;
  } else {
    std::vector<T> values(count);
    check(read(*type_of<T>(), values.data()));
    return values;
  }
}

herr_t add_name(hid_t /*group*/, const char* name, const H5L_info_t* /*link*/, void* names) {
  static_cast<std::vector<std::string>*>(names)->emplace_back(name);
  return 0;
}

}  // namespace

Handle open_file(const std::filesystem::path& path) {
  const Handle access(H5Pcreate(H5P_FILE_ACCESS));
  check(H5Pset_file_locking(*access, false, true));
  const hid_t unlocked = H5Fopen(path.c_str(), H5F_ACC_RDONLY, *access);
  // If the host has the file open through the same HDF5, as h5py may, the locking must match.
  return Handle(unlocked >= 0 ? unlocked : H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT));
}

std::vector<std::string> member_names(const Handle& group) {
  std::vector<std::string> names;
  if (H5Literate(*group, H5_INDEX_CRT_ORDER, H5_ITER_INC, nullptr, add_name, &names) < 0) {
    names.clear();
    check(H5Literate(*group, H5_INDEX_NAME, H5_ITER_INC, nullptr, add_name, &names));
  }
  return names;
}

bool has_member(const Handle& group, const std::string& name) {
  return check(H5Lexists(*group, name.c_str(), H5P_DEFAULT)) > 0;
}

bool is_group(const Handle& parent, const std::string& name) {
  return H5Iget_type(*open_member(parent, name)) == H5I_GROUP;
}

Handle open_group(const Handle& parent, const std::string& name) {
  Handle group = open_member(parent, name);
  if (H5Iget_type(*group) != H5I_GROUP)
    throw std::runtime_error(fmt::format("'{}' is not a group", name));
  return group;
}

bool has_attribute(const Handle& owner, const char* name) {
  return check(H5Aexists(*owner, name)) > 0;
}

template <class T>
T read_attribute(const Handle& owner, const char* name) {
  if (!has_attribute(owner, name))
    throw std::runtime_error(fmt::format("it has no attribute '{}'", name));
  const Handle attribute(H5Aopen(*owner, name, H5P_DEFAULT));
  if (H5Sget_simple_extent_npoints(*Handle(H5Aget_space(*attribute))) != 1) {
    throw std::runtime_error(fmt::format("the attribute '{}' is not one value", name));
  }
  const auto read = [&](hid_t type, void* buffer) { return H5Aread(*attribute, type, buffer); };
  return read_values<T>(Handle(H5Aget_type(*attribute)), 1, read).front();
}

Array::Array(const Handle& group, const std::string& name) : array_(open_member(group, name)) {
  const Handle space(H5Dget_space(*array_));
  shape_.resize(check(H5Sget_simple_extent_ndims(*space)));
  check(H5Sget_simple_extent_dims(*space, shape_.data(), nullptr));
  check_stored(array_, name, shape_);
}

Array::Array(const Handle& group, const std::string& name, const Shape& expected)
    : Array(group, name) {
  if (shape_ != expected)
    throw std::runtime_error(fmt::format("'{}' does not match its axes", name));
}

// A copy that h5py has made still points to the scales of its original, or to nothing.
std::vector<std::string> Array::axis_names() const {
  const H5DS_iterate_t add_scale = [](hid_t, unsigned, hid_t scale, void* all) {
    std::array<char, 1024> path{};
    H5Iget_name(scale, path.data(), path.size());
    const std::string_view name = path.data();
    if (!name.empty())
      static_cast<std::vector<std::string>*>(all)->emplace_back(name.substr(name.rfind('/') + 1));
    return 1;
  };
  std::vector<std::string> names;
  for (unsigned axis = 0; axis < shape_.size(); ++axis) {
    if (H5DSget_num_scales(*array_, axis) > 0)
      H5DSiterate_scales(*array_, axis, nullptr, add_scale, &names);
  }
  return names.size() == shape_.size() ? names : std::vector<std::string>();
}

template <class T>
std::vector<T> Array::read(const Shape& start, const Shape& count) const {
  if (shape_.empty()) {
    return read_values<T>(Handle(H5Dget_type(*array_)), 1, [&](hid_t type, void* buffer) {
      return H5Dread(*array_, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, buffer);
    });
  }
  const Handle space(H5Dget_space(*array_));
  check(H5Sselect_hyperslab(*space, H5S_SELECT_SET, start.data(), nullptr, count.data(), nullptr));
  const Handle block(H5Screate_simple(static_cast<int>(count.size()), count.data(), nullptr));
  return read_values<T>(Handle(H5Dget_type(*array_)), static_cast<std::size_t>(product(count)),
                        [&](hid_t type, void* buffer) {
                          return H5Dread(*array_, type, *block, *space, H5P_DEFAULT, buffer);
                        });
}

template int read_attribute(const Handle&, const char*);
template std::uint64_t read_attribute(const Handle&, const char*);
template std::string read_attribute(const Handle&, const char*);
template std::vector<double> Array::read(const Shape&, const Shape&) const;
template std::vector<int> Array::read(const Shape&, const Shape&) const;
template std::vector<std::string> Array::read(const Shape&, const Shape&) const;

}  // namespace marzipan::io::hdf5
