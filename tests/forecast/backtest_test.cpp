#include <fmt/format.h>

#include "marzipan/marzipan.hpp"
#include "smooth/populations.hpp"
#include "support/build.hpp"
#include "support/paths.hpp"
#include "support/temp_dir.hpp"

namespace marzipan::testing {
namespace {

// From 1999, for five years.
Dataset backtest_of(const Surface& surface, const TempDir& folder,
                    const char* result = "scores.csv") {
  write(dataset_of({surface}), folder / "data.csv");
  const auto study =
      folder.write("study.toml",
                   "inputs = 'data.csv'\nmethods = ['adaptive', 'lee-carter', 'apc', 'cbd']\n"
                   "backtest = { origins = 1999, horizons = 5 }\n");
  return sweep(study, folder / result).value();
}

constexpr Grid kGrid{{60, 85}, {1980, 2009}};

}  // namespace

TEST_CASE("the data after the origin change nothing in a back-test's forecasts") {
  const Surface data = population(kGrid, 5e4, 1);
  Surface changed = data;
  for (const std::size_t cell : cells_in({kGrid.ages, {2000, 2009}}, kGrid))
    changed.deaths[cell] *= 2;
  const Dataset one = backtest_of(data, TempDir());
  const Dataset other = backtest_of(changed, TempDir());
  REQUIRE(one.parts.size() == 4);
  for (std::size_t k = 0; k < 4; ++k) {
    CHECK(same_bits(one.parts[k].column("log_predicted").values,
                    other.parts[k].column("log_predicted").values));
    CHECK(other.parts[k].number("mae") > one.parts[k].number("mae") + 0.5);
    CHECK(other.parts[k].number("cover95") == 0);
  }
}

TEST_CASE("a back-test scores the forecast that the job makes, and is stored whole" *
          needs_hdf5()) {
  const Surface data = population(kGrid, 5e4, 1);
  const TempDir folder;
  backtest_of(data, folder, "scores.h5");
  const Part score = load_result(folder / "scores.h5").parts.at(0);
  const Part ahead =
      forecast(dataset_of({window(data, {}, Range{1980, 1999})}), {.horizon = 5}).parts.at(0);
  double error = 0;
  double covered = 0;
  for (int year = 2000; year <= 2004; ++year) {
    for (int age = 60; age <= 85; ++age) {
      const std::size_t cell = ahead.surface.grid.cell(age, year);
      const double expected =
          data.exposure[kGrid.cell(age, year)] * ahead.column("fitted_rate").values[cell];
      const double miss = std::abs(std::log(data.deaths[kGrid.cell(age, year)] / expected));
      error += miss / 130;
      covered += miss < 1.28155 * std::sqrt(std::pow(ahead.column("log_sd").values[cell], 2) +
                                            1 / expected);
    }
  }
  CHECK(score.number("origin") == 1999);
  CHECK(score.number("mae") == near(error, 1e-9));
  CHECK(score.number("cover80") == near(covered / 130, 1e-9));
}

TEST_SUITE("real-data") {
  TEST_CASE("the comparison methods score as StMoMo's do") {
    const TempDir folder;
    const auto study = folder.write(
        "study.toml",
        fmt::format(
            "inputs = '{}'\nsexes = 'male'\nmethods = ['lee-carter', 'apc', 'cbd']\n"
            "windows = {{ ages = '55:89' }}\nbacktest = {{ first_year = 1950, origins = 1985 }}\n",
            (shared_dir() / "hmd" / "SWE").string()));
    const Dataset scores = sweep(study, folder / "scores.csv").value();
    for (std::size_t k = 0; const double stmomo : {0.13754, 0.12997, 0.12571})
      CHECK(scores.parts.at(k++).number("mae") == near(stmomo, 0.05));
  }
}

}  // namespace marzipan::testing
