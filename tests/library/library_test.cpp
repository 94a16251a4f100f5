// Every public function, through the shared library alone.

#include <doctest/doctest.h>

#include "marzipan/cross_validate.hpp"
#include "marzipan/error.hpp"
#include "marzipan/read.hpp"
#include "marzipan/version.hpp"
#include "support/paths.hpp"

namespace marzipan::testing {
namespace {

TEST_CASE("the shared library reads, fits, validates and throws") {
  const Surface surface = window(read({source_dir() / "data/denmark.csv"}).surfaces.front(),
                                 Range{60, 71}, Range{1990, 1999});
  CHECK(to_string(smooth(surface).status) == "optimal");
  CHECK(cross_validate(surface, lattice_folds(surface.grid)).cells == 120);
  CHECK(random_folds(surface.grid, 4, 1).size() == 120);
  CHECK(read({source_dir() / "tests/io/formats/cube-1.h5"}).files.size() == 1);
  CHECK_THROWS_AS(window(surface, Range{0, 5}), InputError);
}

TEST_CASE("the shared library names things") {
  CHECK(!version().empty());
  CHECK(to_string(Sex::male) == "male");
  CHECK(to_string(Measure::rate) == "rate");
  CHECK(to_string(Weights::poisson) == "poisson");
  CHECK(to_string(Criterion::aic) == "aic");
  CHECK(to_string(CellKind::missing) == "missing");
  CHECK(to_string(Tuning::once) == "once");
}

}  // namespace
}  // namespace marzipan::testing
