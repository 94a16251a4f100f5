// stored.hpp, in a build without HDF5.

#include "io/hdf5/stored.hpp"
#include "marzipan/error.hpp"

namespace marzipan::io {
namespace {

[[noreturn]] void refuse() {
  throw InputError(
      "this marzipan was built without HDF5; use CSV files, or build it with MARZIPAN_WITH_HDF5");
}

}  // namespace

void require_hdf5() { refuse(); }
void write_hdf5(OutputFile&, const Dataset&) { refuse(); }
Dataset read_heading(const std::filesystem::path&) { refuse(); }
Dataset read_hdf5(const std::filesystem::path&, const ReadOptions&, Selection&, bool) { refuse(); }
std::optional<std::string> fault_as_cube(const std::filesystem::path&) { refuse(); }
std::vector<Layer> read_edited_cube(const std::filesystem::path&, const std::string&, Selection&) {
  refuse();
}

}  // namespace marzipan::io
