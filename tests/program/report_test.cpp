// What report refuses. tests/report has what it draws.

#include <doctest/doctest.h>

#include "program.hpp"
#include "support/paths.hpp"

namespace marzipan::testing {
namespace {

TEST_CASE("report says what it takes, and leaves an earlier page alone" * needs_hdf5()) {
  const TempDir folder;
  const std::string page = folder.write("page.html", "earlier");
  const auto kept = [](const char* name) -> std::string {
    return source_dir() / "tests/io/formats" / name;
  };
  const std::string cut_short = folder.write("cut.h5", read_file(kept("fit-1.h5")).substr(0, 3000));
  const std::vector<std::pair<Words, std::string>> cases{
      {{"report", denmark(), "-o", page}, "save the result as HDF5"},
      {{"report", cut_short, "-o", page}, "cut.h5"},
      {{"report", kept("fit-1.h5"), "--population", "Atlantis", "-o", page}, "Atlantis"},
      {{"report", kept("fit-1.h5")}, "add -o FILE.html"},
      {{"report", kept("fit-1.h5"), "-o", folder / "page.pdf"}, "end the name in .html"},
      {{"cv", denmark(), "-o", page}, "end the name in .csv or .h5"}};
  for (const auto& [command, remedy] : cases) {
    const Outcome outcome = run(command);
    CHECK(outcome.status == 2);
    CHECK_MESSAGE(contains(outcome.err, remedy), outcome.err);
  }
  CHECK(read_file(page) == "earlier");
  for (const char* name :
       {"cube-1.h5", "fit-1.h5", "fit-intervals-1.h5", "graduation-1.h5", "study-1.h5"}) {
    CHECK(run({"report", kept(name), "-o", page}).status == 0);
    CHECK(read_file(page).starts_with("<!doctype html>"));
  }
}

}  // namespace
}  // namespace marzipan::testing
