#pragma once

// Opens our HDF5 files, of any kind.

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "io/hdf5/hdf5_input.hpp"
#include "io/selection.hpp"
#include "marzipan/smooth.hpp"

namespace marzipan::io {

// Checks the format and its version, and calls `use` on the root. Whatever goes wrong inside
// becomes an InputError of one line that names the file.
void with_our_file(const std::filesystem::path& path,
                   const std::function<void(const hdf5::Handle& root)>& use);

// The wanted window of one population and sex. Only its own chunks are ever read.
class Slice {
 public:
  // `grid` is the window, and `axes` what the group's arrays span.
  Slice(const hdf5::Handle& group, hdf5::Shape shape, hsize_t sex, const Grid& axes,
        const Grid& grid)
      : group_(group), shape_(std::move(shape)), sex_(sex), axes_(axes), grid_(grid) {}

  bool has(const std::string& name) const { return hdf5::has_member(group_, name); }

  // From a sex x age x year array.
  template <class T>
  std::vector<T> cells(const std::string& name) const {
    const auto size = [](int count) { return static_cast<hsize_t>(count); };
    return hdf5::Dataset(group_, name, shape_)
        .read<T>({sex_, size(grid_.ages.first - axes_.ages.first),
                  size(grid_.years.first - axes_.years.first)},
                 {1, size(grid_.ages.size()), size(grid_.years.size())});
  }

  std::vector<CellKind> kinds() const;

  // From an array with one value for each sex.
  template <class T>
  T own(const std::string& name) const {
    return hdf5::Dataset(group_, name, {shape_.front()}).read<T>({sex_}, {1}).front();
  }

  Slice over(const Grid& grid) const { return {group_, shape_, sex_, axes_, grid}; }

 private:
  const hdf5::Handle& group_;
  hdf5::Shape shape_;
  hsize_t sex_;
  Grid axes_;
  Grid grid_;
};

// Calls `use` on each wanted population and sex of a cube or a fit, with its data.
void for_each_slice(const hdf5::Handle& root, const ReadOptions& options, Selection& selection,
                    const std::function<void(Surface, const Slice&)>& use);

// The value of an enumeration whose to_string() is `text`.
template <class Enum>
Enum named(const std::string& text, std::initializer_list<Enum> values) {
  for (const Enum value : values) {
    if (to_string(value) == text) return value;
  }
  throw std::runtime_error("it holds the unknown word '" + text + "'");
}

inline Sex sex_named(const std::string& text) {
  return named(text, {Sex::female, Sex::male, Sex::total, Sex::unstated});
}

inline Status status_named(const std::string& text) {
  return named(text, {Status::optimal, Status::stalled, Status::iteration_limit});
}

}  // namespace marzipan::io
