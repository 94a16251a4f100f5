// A build says what it was made without.

#include <cstdlib>

#include "program.hpp"
#include "support/build.hpp"
#include "support/paths.hpp"

namespace marzipan::testing {
namespace {

void check_refused(const Outcome& outcome, bool is_built, const std::string& option) {
  CHECK(outcome.status == (is_built ? 0 : 2));
  CHECK(contains(outcome.err, option) == !is_built);
}

TEST_CASE_FIXTURE(TempDir, "HDF5 is read and written, or refused by name") {
  check_refused(run({"import", denmark(), "-o", path() / "cube.h5"}), kHasHdf5,
                "MARZIPAN_WITH_HDF5");
  check_refused(run({"info", source_dir() / "tests/io/formats/cube-1.h5"}), kHasHdf5,
                "MARZIPAN_WITH_HDF5");
}

TEST_CASE("PETSc solves, or is refused by name") {
  check_refused(run(on_small_window("smooth", "--method l1 --lambda 1,1,1 --solver petsc")),
                kHasPetsc, "MARZIPAN_WITH_PETSC");
}

TEST_CASE("several ranks are refused without MPI" * doctest::skip(MARZIPAN_WITH_MPI != 0)) {
  setenv("OMPI_COMM_WORLD_SIZE", "2", 1);
  check_refused(run(on_small_window("smooth", "")), false, "MARZIPAN_WITH_MPI");
  unsetenv("OMPI_COMM_WORLD_SIZE");
}

}  // namespace
}  // namespace marzipan::testing
