// The tables that smooth and cv write.

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "program.hpp"
#include "support/temp_dir.hpp"

namespace marzipan::testing {
namespace {

const Words kFixed = words("--method l1 --lambda 1,1,1");

std::string table(const Words& arguments) {
  const Outcome outcome = run(arguments);
  REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
  return outcome.out;
}

std::set<std::string> distinct(const Words& values) { return {values.begin(), values.end()}; }

TEST_CASE("smooth writes a row for each cell, whose parts add up") {
  const std::string fit = table(on_small_window(
      "smooth", "--cohorts all --periods all --cohort-penalty 2,0.05 --period-penalty 2,0.05"));
  CHECK(fit.starts_with(
      "population,sex,year,age,log_observed,log_fitted,log_smooth,cohort_effect,period_effect,"
      "residual,fitted_rate"));
  const auto observed = numbers(fit, "log_observed");
  const auto fitted = numbers(fit, "log_fitted");
  const auto smooth = numbers(fit, "log_smooth");
  const auto cohort = numbers(fit, "cohort_effect");
  const auto period = numbers(fit, "period_effect");
  const auto residual = numbers(fit, "residual");
  const auto rate = numbers(fit, "fitted_rate");
  REQUIRE(fitted.size() == 2 * 12 * 10);
  for (std::size_t row = 0; row < fitted.size(); ++row) {
    CHECK(std::abs(smooth[row] + cohort[row] + period[row] - fitted[row]) < 1e-12);
    CHECK(std::abs(observed[row] - fitted[row] - residual[row]) < 1e-12);
    CHECK(std::abs(std::log(rate[row]) - fitted[row]) < 1e-12);
    CHECK(std::abs(residual[row]) < 0.3);
  }
}

TEST_CASE("by default every age is fitted but the open group") {
  const std::string fit = table(Words{"smooth", denmark(), "--years", "2000:2004"} + kFixed);
  const auto ages = numbers(fit, "age");
  CHECK(std::ranges::min(ages) == 0);
  CHECK(std::ranges::max(ages) == 98);
}

TEST_CASE("by default a population gives female and male, or else what it has") {
  const TempDir folder;
  const auto input = folder.write("in.csv", std::string(kTidyHeader) + tidy_rows("A", "male") +
                                                tidy_rows("A", "total") + tidy_rows("B", "total"));
  const auto surfaces = [&](std::string_view flags) {
    const std::string fit = table(Words{"smooth", input} + kFixed + words(flags));
    const Words populations = column(fit, "population");
    const Words sexes = column(fit, "sex");
    std::set<std::string> names;
    for (std::size_t row = 0; row < sexes.size(); ++row) {
      names.insert(populations[row] + " " + sexes[row]);
    }
    return names;
  };
  CHECK(surfaces("") == distinct({"A male", "B total"}));
  CHECK(surfaces("--sex total") == distinct({"A total", "B total"}));
  CHECK(surfaces("--population A --sex total,male") == distinct({"A male", "A total"}));
}

TEST_CASE("the extension chooses the format" * needs_hdf5()) {
  const TempDir folder;
  for (const std::string command : {"smooth", "cv"}) {
    const Words arguments = on_small_window(command, "") + kFixed;
    CHECK(table(arguments + Words{"-o", folder / "out.csv"}).empty());
    CHECK(read_file(folder / "out.csv") == table(arguments));
    CHECK(table(arguments + Words{"-o", folder / "out.h5"}).empty());
    CHECK(read_file(folder / "out.h5").starts_with("\x89HDF"));
  }
}

TEST_CASE("random folds follow the count and the seed, which is fixed by default") {
  const auto folds = [](std::string_view flags) {
    return column(table(on_small_window("cv", flags) + kFixed), "fold");
  };
  CHECK(distinct(folds("--folds 3")) == distinct({"1", "2", "3"}));
  CHECK(folds("--folds 3") == folds("--folds 3 --seed 1"));
  CHECK(folds("--folds 3") != folds("--folds 3 --seed 2"));
}

TEST_CASE("folds can come from a file") {
  std::string text = "year,age,fold\n";
  for (int year = 1990; year <= 1999; ++year) {
    for (int age = 60; age <= 71; ++age) {
      text += fmt::format("{},{},{}\n", year, age, 1 + (year + 3 * age) % 4);
    }
  }
  const TempDir folder;
  const std::string predictions = table(on_small_window("cv", "--sex female") + kFixed +
                                        Words{"--folds", folder.write("folds.csv", text)});
  CHECK(predictions.starts_with("population,sex,year,age,fold,log_observed,log_predicted"));
  const auto years = numbers(predictions, "year");
  const auto ages = numbers(predictions, "age");
  const auto folds = numbers(predictions, "fold");
  REQUIRE(folds.size() == 120);
  for (std::size_t row = 0; row < folds.size(); ++row) {
    CHECK(folds[row] == 1 + std::fmod(years[row] + 3 * ages[row], 4));
  }
}

TEST_CASE("one thread and two give the same bytes") {
  for (const Words& arguments :
       {on_small_window("smooth", ""), on_small_window("cv", "--sex male --folds 4")}) {
    CHECK(table(arguments + words("--threads 1")) == table(arguments + words("--threads 2")));
  }
}

}  // namespace
}  // namespace marzipan::testing
