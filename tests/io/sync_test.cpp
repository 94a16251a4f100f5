// File systems on which fsync fails.

#include <doctest/doctest.h>

#include <cerrno>
#include <system_error>

#include "io/output_file.hpp"
#include "support/temp_dir.hpp"

namespace {

int sync_error = 0;

}  // namespace

// This program's own, in place of the system's.
extern "C" int fsync(int /*descriptor*/) {
  errno = sync_error;
  return sync_error == 0 ? 0 : -1;
}

namespace marzipan::testing {
namespace {

TEST_CASE_FIXTURE(TempDir,
                  "a result is kept where nothing can be synced, but not on a failing disk") {
  const auto save = [&](int error, std::string_view text) {
    sync_error = error;
    io::OutputFile file(path() / "fit.csv");
    file.write(text);
    file.commit();
  };
  save(EINVAL, "first");
  CHECK(read_file(path() / "fit.csv") == "first");
  CHECK_THROWS_AS(save(EIO, "second"), std::system_error);
  CHECK(read_file(path() / "fit.csv") == "first");
}

}  // namespace
}  // namespace marzipan::testing
