#include "io/tables/folds_file.hpp"

#include "io/refusal.hpp"
#include "support/temp_dir.hpp"

namespace marzipan::testing {
namespace {

Folds read_folds(std::string_view text) {
  return io::read_folds(TempDir().write("folds.csv", text), {{0, 1}, {2000, 2001}});
}

TEST_CASE("rows outside the grid are passed over, and unlisted cells get fold 0") {
  CHECK(read_folds("age,year,fold\n1,2000,7\n0,2001,2\n0,1999,3\n2,2000,4\n") == Folds{0, 2, 7, 0});
}

TEST_CASE("a bad folds file is refused") {
  const auto check = [](std::string_view text, Words words) {
    check_refusal([&] { read_folds(text); }, words);
  };
  check("year,age\n2000,0\n", {"folds.csv", "no column \"fold\""});
  check("year,age,fold\n2000,0,-1\n", {"line 2", "\"-1\""});
  check("year,age,fold\n2000,0,1\n2000,0,2\n", {"line 3", "already on line 2"});
  check("year,age,fold\n1990,0,1\n", {"no cell of ages 0:1 and years 2000:2001"});
}

}  // namespace
}  // namespace marzipan::testing
