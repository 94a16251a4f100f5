// adaptive through the program: its intervals in files and life tables, and studies of split
// deaths.

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <cmath>

#include "studies.hpp"
#include "support/paths.hpp"

namespace marzipan::testing {
namespace {

TEST_CASE("intervals are in CSV and in HDF5, whatever the threads" * needs_hdf5()) {
  const TempDir folder;
  const std::string table = run(on_small_window("smooth", "--method adaptive --threads 1")).out;
  REQUIRE(run(on_small_window("smooth", "--method adaptive --threads 3") +
              Words{"-o", folder / "fit.h5"})
              .status == 0);
  CHECK(run({"export", folder / "fit.h5"}).out == table);
  const std::string kept =
      run({"export", source_dir() / "tests/io/formats/fit-intervals-1.h5"}).out;
  CHECK(kept == read_file(source_dir() / "tests/io/formats/fit-intervals-1.csv"));
  for (const auto& [start, middle] : {std::pair<std::string, std::string>{"log", "log_fitted"},
                                      {"cohort", "cohort_effect"},
                                      {"period", "period_effect"}}) {
    CHECK(numbers(table, start + "_lower").back() < numbers(table, middle).back());
    CHECK(numbers(table, start + "_upper").back() > numbers(table, middle).back());
  }
  CHECK(!contains(run(on_small_window("smooth", "--method l1")).out, "_lower"));
  CHECK(contains(run({"lifetable", folder.write("fit.csv", table)}).err, "save it as .h5"));
}

TEST_CASE("a life table's intervals cover the true expectation of life" * needs_hdf5()) {
  const TempDir folder;
  double covered = 0;
  double count = 0;
  for (const char* seed : {"1", "2", "3", "4", "5", "6"}) {
    const std::string made =
        run(words("simulate --ages 50:90 --radix 3e4 --seed") + Words{seed}).out;
    const Words years = column(made, "year");
    const Words ages = column(made, "age");
    const auto logs = numbers(made, "true_log_rate");
    std::string truth = "year,age,rate\n";
    for (std::size_t i = 0; i < logs.size(); ++i)
      truth += fmt::format("{},{},{}\n", years[i], ages[i], std::exp(logs[i]));
    const auto expected = numbers(run({"lifetable", folder.write("truth.csv", truth)}).out, "ex");

    REQUIRE(run({"smooth", folder.write("made.csv", made), "--method", "adaptive", "-o",
                 folder / "fit.h5"})
                .status == 0);
    const std::string tables = run({"lifetable", folder / "fit.h5"}).out;
    const auto lower = numbers(tables, "ex_lower");
    const auto upper = numbers(tables, "ex_upper");
    REQUIRE(lower.size() == expected.size());
    for (std::size_t i = 0; i < lower.size(); ++i, ++count)
      covered += lower[i] <= expected[i] && expected[i] <= upper[i] ? 1 : 0;
    CHECK(upper.front() - lower.front() < 0.5);
  }
  CHECK(std::abs(covered / count - 0.95) < 0.04);
  const Words part{"lifetable", folder / "fit.h5", "--years", "2010", "--groups", "5", "--json"};
  CHECK(contains(run(part).out, R"("ex_lower":[)"));
  CHECK(run(part).out == run(part).out);
  CHECK(run(part).out != run(part + words("--seed 2")).out);
}

TEST_CASE("any method can enter a study of split deaths" * needs_hdf5()) {
  const std::string settings = R"(windows = [{ ages = "50:89", years = "1980:2005" }]
methods = ["hyndman-ullah", "l1", "adaptive"]
split = 0.5
)";
  const StudyFolder study(settings);
  REQUIRE(run(study.sweep()).status == 0);
  const auto errors = numbers(study.exported(), "mse");
  REQUIRE(errors.size() == 6);
  CHECK(errors[2] + errors[5] < errors[1] + errors[4]);
  CHECK(errors[1] + errors[4] < errors[0] + errors[3]);

  study.rewrite(settings + "folds = 5\n");
  CHECK(contains(run(study.sweep()).err, "line 4: split deaths are scored without folds"));
  study.rewrite("split = 1\n");
  CHECK(contains(run(study.sweep()).err, "line 2: expected a share between 0 and 1"));
}

}  // namespace
}  // namespace marzipan::testing
