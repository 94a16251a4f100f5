// Bad usage and bad input end with status 2 and one message, and leave earlier output as it was.

#include <doctest/doctest.h>

#include "program.hpp"
#include "support/temp_dir.hpp"

namespace marzipan::testing {
namespace {

void check_message(const Outcome& outcome, const Words& causes) {
  INFO(outcome.err);
  CHECK(outcome.status == 2);
  CHECK(outcome.out.empty());
  CHECK(lines(outcome.err).size() == 1);
  CHECK(outcome.err.starts_with("error: "));
  for (const std::string& cause : causes) CHECK_MESSAGE(contains(outcome.err, cause), cause);
}

void check_refused(const Words& arguments, const Words& causes) {
  const TempDir folder;
  const auto earlier = folder.write("earlier.csv", "earlier output\n");
  check_message(run(arguments + Words{"-o", earlier}), causes);
  CHECK(read_file(earlier) == "earlier output\n");
  CHECK(std::distance(std::filesystem::directory_iterator(folder.path()), {}) == 1);
}

void check_both_refuse(const Words& arguments, const Words& causes) {
  check_refused(Words{"smooth"} + arguments, causes);
  check_refused(Words{"cv"} + arguments, causes);
}

void check_flags_refused(std::string_view flags, const Words& causes) {
  check_refused(on_small_window("smooth", flags), causes);
  check_refused(on_small_window("cv", flags), causes);
}

TEST_CASE("a missing file") {
  const TempDir folder;
  check_both_refuse({folder / "absent.csv"}, {"absent.csv"});
}

TEST_CASE("a malformed row") {
  const TempDir folder;
  const std::string good = std::string(kTidyHeader) + tidy_rows("X", "male");
  for (const Words& row :
       {Words{"X,male,2008,50,many,100\n", "many"}, Words{"X,male,2008,50,-3,100\n", "-3"},
        Words{"X,male,20", "has 3; complete the row"}, Words{"X,male,2000,50,1,100\n", "2000"}}) {
    check_both_refuse({folder.write("bad.csv", good + row[0])}, {"bad.csv", "66", row[1]});
  }
}

TEST_CASE("a range outside the data") {
  check_both_refuse({denmark(), "--ages", "0:120"}, {"0:120", "0 to 99+"});
  check_both_refuse({denmark(), "--years", "1950:1980"}, {"1950:1980", "1974 to 2012"});
  check_both_refuse({denmark(), "--ages", "60:10"}, {"60:10", "backwards"});
}

TEST_CASE("a window too small") {
  const Words window{denmark(), "--ages", "60:61", "--years", "1990:1991"};
  check_refused(Words{"smooth"} + window, {"too small", "minimum"});
  check_refused(Words{"cv", "--folds", "2"} + window, {"too small", "minimum"});
  check_refused(Words{"cv"} + window, {"20 folds", "4 cells"});
}

TEST_CASE("a population or sex that the input lacks") {
  check_flags_refused("--population SWE", {"SWE", "DNK"});
  check_flags_refused("--sex total", {"total"});
}

TEST_CASE("a value that is misspelt") {
  check_both_refuse({denmark(), "--ages", "0-60"}, {"--ages", "0-60", "FIRST:LAST"});
  check_both_refuse({denmark(), "--years", "1:2:3"}, {"--years", "FIRST:LAST"});
  check_flags_refused("--sex women", {"--sex", "women", "female, male, total"});
  check_flags_refused("--weights deaths", {"--weights", "none, poisson"});
  check_flags_refused("--lambda 1,2", {"--lambda", "3 values"});
  check_flags_refused("--period-penalty 1,2x", {"--period-penalty", "theta_period"});
  check_flags_refused("--cohorts 1930,", {"--cohorts", "auto, all, none"});
  check_flags_refused("--threads 0", {"--threads", "from 1"});
  check_flags_refused("--seed -1", {"--seed", "from 0"});
  check_refused(on_small_window("cv", "--tuning twice"), {"--tuning", "nested, once"});
  check_refused(on_small_window("cv", "--folds latice"), {"--folds", "lattice"});
}

TEST_CASE("a setting that the library refuses") {
  check_flags_refused("--method loess", {"loess", "marcip1"});
  check_flags_refused("--solver simplex", {"simplex", "lanes"});
  check_flags_refused("--lambda -1,1,1", {"lambda_xx", "-1"});
  check_flags_refused("--lambda 1,nan,1", {"lambda_xt"});
  check_flags_refused("--periods 1940", {"1940"});
  check_refused(on_small_window("cv", "--folds 1"), {"folds"});
}

TEST_CASE("bad usage") {
  check_message(run({}), {"command", "--help"});
  check_message(run({"smoothe", denmark()}), {"no command 'smoothe'"});
  check_message(run({"smooth"}), {"INPUT", "marzipan smooth --help"});
  check_message(run(on_small_window("smooth", "--lambda")), {"--lambda"});
  check_flags_refused("--colour", {"--colour"});
  check_flags_refused("--sex male --sex female", {"--sex"});
}

TEST_CASE("an output that cannot be written") {
  const TempDir folder;
  const Words smooth = on_small_window("smooth", "-o");
  check_message(run(smooth + Words{folder / "fit.xlsx"}), {"fit.xlsx", ".csv"});
  check_message(run(smooth + Words{folder / "absent/fit.csv"}), {"absent"});
  check_message(run(smooth + Words{""}), {"--output"});
}

TEST_CASE("an output that is one of the inputs") {
  const TempDir folder;
  const std::string data = std::string(kTidyHeader) + tidy_rows("X", "male");
  const std::string folds = "year,age,fold\n2003,53,1\n2004,55,2\n";
  const auto data_file = folder.write("data.csv", data);
  const auto folds_file = folder.write("folds.csv", folds);
  check_message(run({"smooth", data_file, "-o", data_file}), {"data.csv", "input"});
  check_message(run({"cv", data_file, "--folds", folds_file, "-o", folds_file}),
                {"folds.csv", "input"});
  CHECK(read_file(data_file) == data);
  CHECK(read_file(folds_file) == folds);
}

}  // namespace
}  // namespace marzipan::testing
