#pragma once

// Writes the HDF5 cube that docs/results.md defines. Results add their own arrays to its groups.

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "io/hdf5/hdf5.hpp"
#include "marzipan/surface.hpp"

namespace marzipan::io {

inline constexpr int kFormatVersion = 1;

// A file in memory with the root attributes of every kind: "cube", "fit", "cv" or "study".
hdf5::Handle create_file(std::string_view kind, const std::string& input_checksum);
hdf5::Handle create_cube(std::string_view kind, const std::vector<const Surface*>& surfaces);

// The group of one population. Its axes span the grids of all its sexes.
class CubeGroup {
 public:
  // Writes the axes, the three measures and each sex's own extent. The surfaces must outlive it.
  CubeGroup(const hdf5::Handle& file, std::vector<const Surface*> sexes);

  // Adds a sex x age x year array. `get` gives the cells of each of `items`, which stand for the
  // sexes in their order; `outside` fills what lies beyond a sex's own grid.
  template <class T, class Items, class Get>
  hdf5::Handle add_cells(const std::string& name, const Items& items, Get get, T outside) const {
    std::vector<T> cube(sexes_.size() * grid_.size(), outside);
    for (std::size_t sex = 0; sex < sexes_.size(); ++sex) {
      const auto& values = std::invoke(get, items[sex]);
      const Grid& own = sexes_[sex]->grid;
      for (std::size_t cell = 0; cell < own.size(); ++cell) {
        cube[sex * grid_.size() + grid_.cell(own.age(cell), own.year(cell))] =
            static_cast<T>(values.at(cell));
      }
    }
    return labelled(hdf5::write_dataset(group_, name, cube, shape()), axes_.size());
  }

  // Adds an array with one value for each sex.
  template <class T, class Items, class Get>
  void add_each(const std::string& name, const Items& items, Get get) const {
    std::vector<T> values;
    values.reserve(items.size());
    for (const auto& item : items) values.emplace_back(std::invoke(get, item));
    labelled(hdf5::write_dataset(group_, name, values, {values.size()}), 1);
  }

 private:
  template <class T>
  void add_axis(const char* name, const std::vector<T>& labels);
  void add_extents() const;
  void add_plain_values() const;
  void add_groups() const;
  hdf5::Shape shape() const;
  hdf5::Handle labelled(hdf5::Handle dataset, std::size_t rank) const;

  std::vector<const Surface*> sexes_;
  Grid grid_;
  hdf5::Handle group_;
  std::vector<hdf5::Handle> axes_;
};

}  // namespace marzipan::io
