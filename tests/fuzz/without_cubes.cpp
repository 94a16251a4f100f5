// Takes the place of the cube reader in the fuzzer, which is about our own parsing and not HDF5's.

#include "io/hdf5/stored.hpp"

namespace marzipan::io {

bool is_hdf5(const std::filesystem::path& /*path*/) { return false; }

std::vector<Surface> read_cube(const std::filesystem::path& /*path*/,
                               const ReadOptions& /*options*/, Selection& /*selection*/) {
  return {};
}

}  // namespace marzipan::io
