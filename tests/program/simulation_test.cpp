#include <doctest/doctest.h>

#include <cmath>

#include "studies.hpp"
#include "support/paths.hpp"

namespace marzipan::testing {
namespace {

TEST_CASE("a simulation is tidy input with its truth, as CSV or HDF5" * needs_hdf5()) {
  const TempDir folder;
  const Words command = words("simulate --ages 30:50 --years 1:9 --radix 1e5 --effect-scale 2");
  const std::string table = run(command).out;
  CHECK(
      table.starts_with("population,sex,year,age,deaths,exposure,rate,true_log_rate,true_cohort_"
                        "effect,true_period_effect"));
  REQUIRE(run(command + Words{"-o", folder / "made.h5"}).status == 0);
  CHECK(run({"export", folder / "made.h5"}).out == table);
  const Outcome fit = run({"smooth", folder.write("made.csv", table), "--method", "pspline"});
  CHECK(lines(fit.out).size() == 1 + 21 * 9);
  CHECK(run({"smooth", folder / "made.h5", "--method", "pspline"}).out == fit.out);
  CHECK(run({"export", source_dir() / "tests/io/formats/simulation-1.h5"}).out == table);
}

TEST_CASE("a study of simulations scores against the truth, and can keep a method to some windows" *
          needs_hdf5()) {
  const TempDir folder;
  const std::string study = folder.write("study.toml", R"(methods = ["l1", "marcip1"]
windows = [{ ages = "40:70" }, { ages = "50:70", methods = ["pspline"] }]
simulation = { ages = "40:70", years = "1:12", effect_scale = 4, cohort_ridges = 5, replicates = 2 }
)");
  const Outcome outcome = run({"sweep", study, "-o", folder / "result.h5"});
  REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
  CHECK(contains(outcome.out, "cohort MAPE"));
  const std::string table = run({"export", folder / "result.h5"}).out;
  REQUIRE(column(table, "method") == words("l1 marcip1 l1 marcip1 pspline pspline"));
  const auto errors = numbers(table, "mae");
  CHECK(errors[0] != errors[2]);
  CHECK(errors[1] < errors[0]);
  CHECK(numbers(table, "cohort_mape")[0] == 100);
  CHECK(numbers(table, "cohort_mape")[1] < 60);

  CHECK(run({"sweep", study, "-o", folder / "again.h5", "--threads", "1"}).status == 0);
  CHECK(read_file(folder / "again.h5") == read_file(folder / "result.h5"));
}

TEST_CASE("the study files that need no download are sound") {
  for (const char* name : {"denmark", "paper-simulation", "paper-simulation-quick"}) {
    CHECK(
        run({"sweep", source_dir() / "jobs" / (std::string(name) + ".toml"), "--dry-run"}).status ==
        0);
  }
}

TEST_SUITE("real-data") {
  TEST_CASE("the paper's study has 96 windows, two weightings and 20 folds") {
    const Outcome outcome = run({"sweep", source_dir() / "jobs/paper-cv.toml", "--input",
                                 shared_dir() / "hmd", "--dry-run"});
    CHECK(lines(outcome.out).back().starts_with("3840 tasks"));
  }
}

}  // namespace
}  // namespace marzipan::testing
