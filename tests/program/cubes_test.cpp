// import, export and info, and cubes as input.

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <cmath>
#include <cstdlib>

#include "program.hpp"
#include "support/paths.hpp"
#include "support/temp_dir.hpp"

namespace marzipan::testing {
namespace {

const Words kSmallFit = words("--ages 60:71 --years 1990:1999 --method l1 --lambda 1,1,1 --quiet");

std::string import(const TempDir& folder, const std::string& input,
                   const std::string& name = "cube.h5") {
  const Outcome outcome = run({"import", input, "-o", folder / name});
  REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
  return folder / name;
}

TEST_CASE_FIXTURE(TempDir, "a cube gives what its source gives, and a result exports as its CSV" *
                               needs_hdf5()) {
  const std::string cube = import(*this, denmark());
  for (const std::string command : {"smooth", "cv"}) {
    const std::string direct = run(Words{command, denmark()} + kSmallFit).out;
    REQUIRE(lines(direct).size() == 241);
    CHECK(run(Words{command, cube} + kSmallFit).out == direct);
    run(Words{command, cube, "-o", path() / "result.h5"} + kSmallFit);
    CHECK(run({"export", path() / "result.h5"}).out == direct);
  }
}

TEST_CASE_FIXTURE(TempDir, "ncdump shows a cube with labelled axes" * needs_hdf5()) {
  const std::string command = fmt::format("ncdump -v /DNK/sex '{}' > '{}'",
                                          import(*this, denmark()), (path() / "dump").string());
  REQUIRE(std::system(command.c_str()) == 0);
  const std::string dump = read_file(path() / "dump");
  for (const char* part : {"group: DNK", "age = 100", "year = 39", "double deaths(sex, age, year)",
                           R"(sex = "female", "male")"}) {
    CHECK_MESSAGE(contains(dump, part), std::string(part), " in ", dump);
  }
}

TEST_CASE_FIXTURE(TempDir,
                  "info counts cells, missing cells and cells with no deaths" * needs_hdf5()) {
  const auto input = write(
      "in.csv", "year,age,deaths,exposure\n2000,0,1,10\n2000,1+,0,10\n2002,0,,10\n2002,1+,0,0\n");
  CHECK(
      run({"info", input, "--json"}).out ==
      R"({"population":"","sex":"","ages":[0,1],"years":[2000,2002],"open_age":true,"grouped_ages":false,)"
      R"("grouped_years":false,"cells":6,"missing_cells":4,"zero_death_cells":1,"measures":["deaths","exposure","rate"]})"
      "\n");
  const std::string table = run({"info", import(*this, denmark())}).out;
  CHECK(contains(table, "cube, format 1"));
  CHECK(contains(table, "DNK         female  0-99+  1974-2012  3900"));
}

TEST_CASE_FIXTURE(TempDir,
                  "deaths alone can be described and imported, but not smoothed" * needs_hdf5()) {
  const auto input = write("in.csv", "year,age,deaths\n2000,0,1\n2000,1,0\n2001,0,3\n2001,1,4\n");
  const Outcome described = run({"info", input, "--json"});
  CHECK(contains(described.out, R"("missing_cells":0,"zero_death_cells":1,"measures":["deaths"])"));
  CHECK(contains(described.err, "not enough for rates"));
  CHECK(run({"smooth", input}).status == 2);
  CHECK(contains(run({"smooth", import(*this, input)}).err, "needs both deaths and exposures"));
}

TEST_CASE_FIXTURE(TempDir,
                  "import and export refuse a bad output, and keep their input" * needs_hdf5()) {
  const std::string cube = import(*this, denmark());
  const std::string before = read_file(cube);
  for (const Words& command :
       {Words{"import", cube, "-o", cube}, Words{"import", cube},
        Words{"export", cube, "-o", path() / "other.h5"}, Words{"export", denmark()},
        Words{"info", write("cut.h5", before.substr(0, before.size() / 2))}}) {
    const Outcome outcome = run(command);
    CHECK(outcome.status == 2);
    CHECK_MESSAGE(lines(outcome.err).size() == 1, outcome.err);
  }
  CHECK(read_file(cube) == before);
}

TEST_CASE_FIXTURE(TempDir, "a surface method says that it needs single ages" * needs_hdf5()) {
  std::string text = "year,age,rate\n";
  for (const int year : {2000, 2001, 2002}) {
    for (const char* age : {"0", "1-4", "5-9", "10+"})
      text += fmt::format("{},{},0.01\n", year, age);
  }
  const std::string cube = import(*this, write("groups.csv", text));
  const Outcome outcome = run({"smooth", cube});
  CHECK(outcome.status == 2);
  CHECK(contains(outcome.err, "such as 1-4, and a surface needs single ages"));
  CHECK(contains(run({"info", cube, "--ages", "0:6"}).err, "cut through the group 5-9"));
}

TEST_CASE_FIXTURE(TempDir, "a bare matrix of any values is smoothed without the log") {
  const auto plane = [](double row, double column) { return 3 * row - 2 * column - 5; };
  std::string text;
  for (int row = 0; row < 20; ++row) {
    for (int column = 0; column < 20; ++column) {
      const int raised =
          (column == 7 ? 1 : 0) + (column - row == 2 ? 1 : 0) + (row == 15 && column == 3 ? 1 : 0);
      text += fmt::format("{}{}", plane(row, column) + 1000 * raised, column < 19 ? "," : "\n");
    }
  }
  const Outcome outcome = run({"smooth", write("matrix.csv", text), "--holds", "value"});
  REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
  const auto rows = numbers(outcome.out, "age");
  const auto columns = numbers(outcome.out, "year");
  const auto smooth = numbers(outcome.out, "log_smooth");
  const auto cohort = numbers(outcome.out, "cohort_effect");
  const auto period = numbers(outcome.out, "period_effect");
  REQUIRE(rows.size() == 400);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    CHECK(std::abs(smooth[i] - plane(rows[i], columns[i])) < 0.01);
    CHECK(std::abs(cohort[i] - (columns[i] - rows[i] == 2 ? 1000 : 0)) < 0.01);
    CHECK(std::abs(period[i] - (columns[i] == 7 ? 1000 : 0)) < 0.01);
  }
}

TEST_SUITE("real-data") {
  TEST_CASE_FIXTURE(
      TempDir, "all 14 countries go into one cube and come back value for value" * needs_hdf5()) {
    const std::string hmd = shared_dir() / "hmd";
    const std::string cube = import(*this, hmd);
    CHECK(lines(run({"info", cube, "--json"}).out).size() == 14 * 3);
    REQUIRE(run({"export", cube, "-o", path() / "back.csv"}).status == 0);
    const bool export_is_the_source =
        read_file(path() / "back.csv") == read_file(import(*this, hmd, "direct.csv"));
    const bool it_imports_alike =
        read_file(import(*this, path() / "back.csv", "again.h5")) == read_file(cube);
    CHECK(export_is_the_source);
    CHECK(it_imports_alike);
  }
}

}  // namespace
}  // namespace marzipan::testing
