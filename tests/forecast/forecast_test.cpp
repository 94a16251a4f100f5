#include <fstream>

#include "core/json.hpp"
#include "forecast/errors.hpp"
#include "marzipan/marzipan.hpp"
#include "smooth/populations.hpp"
#include "support/build.hpp"
#include "support/temp_dir.hpp"

namespace marzipan::testing {
namespace {

constexpr Grid kPast{{50, 100}, {1980, 2009}};

Dataset men(const LogRate& truth = human, const Grid& grid = kPast) {
  Surface surface = population(grid, 5e4, 1, truth);
  surface.sex = Sex::male;
  return dataset_of({surface});
}

double at(const Dataset& result, const char* column, int age, int year, std::size_t part = 0) {
  const Part& own = result.parts.at(part);
  return own.column(column).values.at(own.surface.grid.cell(age, year));
}

}  // namespace

TEST_CASE("each comparison method carries on a surface of its own kind") {
  const LogRate lee_carter = [](int age, int year) {
    return human(age, 1990) - 0.02 * (year - 1990) * (1.5 - age / 80.0);
  };
  const LogRate apc = [](int age, int year) {
    return human(age, 1990) - 0.02 * (year - 1990) + (year - age == 1940 ? 0.2 : 0);
  };
  const LogRate cbd = [](int age, int year) {
    return std::log(std::log1p(
        std::exp(-3 - 0.02 * (year - 1990) + (0.1 + 3e-4 * (year - 1990)) * (age - 75))));
  };
  for (const auto& [method, truth] :
       {std::pair{"lee-carter", lee_carter}, {"apc", apc}, {"cbd", cbd}}) {
    const std::string name = method;
    CAPTURE(name);
    const Dataset ahead =
        forecast(dataset_of({surface_of(kPast, truth)}), {.horizon = 10, .method = method});
    CHECK(is_complete(ahead));
    for (const int age : {65, 79, 95})
      CHECK(std::abs(at(ahead, "log_fitted", age, 2019) - truth(age, 2019)) < 0.005);
  }
}

TEST_CASE("the default follows a steady improvement, with intervals that widen") {
  const LogRate steady = [](int age, int year) { return human(age, 1990) - 0.018 * (year - 1990); };
  const Dataset ahead = forecast(men(steady), {.horizon = 20});
  CHECK(warnings(ahead).empty());
  CHECK(std::abs(at(ahead, "log_fitted", 65, 2029) - steady(65, 2029)) < 0.06);
  CHECK(at(ahead, "forecast", 65, 2009) == 0);
  CHECK(at(ahead, "forecast", 65, 2010) == 1);
  for (int year = 2010; year <= 2029; ++year)
    CHECK(at(ahead, "log_sd", 65, year) > at(ahead, "log_sd", 65, year - 1));
}

TEST_CASE("a fit gives the forecast that its data do, and a window of one knows nothing after it") {
  const Dataset data = men();
  const Dataset fit = smooth(data, {.method = "adaptive"});
  CHECK(forecast(fit, {.horizon = 5}).parts[0].column("log_upper").values ==
        forecast(data, {.horizon = 5}).parts[0].column("log_upper").values);
  if (!MARZIPAN_WITH_HDF5) return;
  const TempDir folder;
  write(fit, folder / "fit.h5");
  const Dataset early = dataset_of({window(data.parts[0].surface, {}, Range{1980, 1999})});
  CHECK(forecast(load_result(folder / "fit.h5", {.years = Range{1980, 1999}}), {.horizon = 5})
            .parts[0]
            .column("log_fitted")
            .values == forecast(early, {.horizon = 5}).parts[0].column("log_fitted").values);
}

TEST_CASE("a pandemic in the last years is a shock, which stays in the past") {
  const Dataset data =
      men([](int age, int year) { return human(age, year) + (year >= 2008 ? 0.15 : 0); });
  const Dataset ahead = forecast(data, {.horizon = 10});
  CHECK(object_from(ahead.parts[0].attributes).at("shocks") == Json{2008, 2009});
  CHECK(mentions(warnings(ahead), "taken as a shock"));
  CHECK(std::abs(at(ahead, "log_fitted", 75, 2009) - human(75, 2009) - 0.15) < 0.04);
  const double calm = at(forecast(men(), {.horizon = 10}), "log_fitted", 75, 2019);
  CHECK(std::abs(at(ahead, "log_fitted", 75, 2019) - calm) < 0.04);
  const Dataset kept = forecast(data, {.horizon = 10, .finds_shocks = false});
  CHECK(warnings(kept).empty());
  CHECK(at(kept, "log_fitted", 75, 2010) > at(ahead, "log_fitted", 75, 2010) + 0.06);
  CHECK(at(forecast(data, {.horizon = 10, .leave_out = {2008, 2009}}), "log_fitted", 75, 2019) ==
        at(ahead, "log_fitted", 75, 2019));
}

TEST_CASE("a long-term rate has taken over by the end of its convergence") {
  for (const char* method : {"adaptive", "lee-carter"}) {
    const Dataset ahead = forecast(
        men(), {.horizon = 15, .method = method, .long_term_rate = 0.03, .convergence = 10});
    for (const int age : {55, 70, 90})
      CHECK(at(ahead, "fitted_rate", age, 2020) / at(ahead, "fitted_rate", age, 2019) ==
            near(0.97, 1e-9));
    CHECK(at(ahead, "fitted_rate", 70, 2010) / at(ahead, "fitted_rate", 70, 2009) > 0.98);
  }
}

TEST_CASE("sexes whose trends differ do not part without limit, in the forecast or in its paths") {
  Dataset data = men();
  data.parts.push_back(men([](int age, int year) {
                         return human(age, year) - 0.4 - 0.015 * (year - 1980);
                       }).parts[0]);
  data.parts[1].surface.sex = Sex::female;
  const Dataset ahead = forecast(data, {.horizon = 150});
  const auto gap = [&](int year) {
    return at(ahead, "log_fitted", 70, year) - at(ahead, "log_fitted", 70, year, 1);
  };
  CHECK(gap(2059) > gap(2009));
  CHECK(std::abs(gap(2159) - gap(2109)) < 0.005);
  const auto his = draw(ahead, 0, 200);
  const auto hers = draw(ahead, 1, 200);
  const std::size_t cell = ahead.parts[0].surface.grid.cell(70, 2159);
  double squares = 0;
  for (std::size_t path = 0; path < 200; ++path)
    squares += std::pow(his[path][cell] - hers[path][cell] - gap(2159), 2);
  CHECK(std::sqrt(squares / 200) < 0.6 * at(ahead, "log_sd", 70, 2159));
}

TEST_CASE("paths have the variances of their sources") {
  using namespace forecasting;
  constexpr int kPaths = 4000;
  const Grid ahead{{3, 14}, {2000, 2007}};
  const std::vector ones(12, 1.0);
  for (const Source& source : {Source{"stays", ones, 0, 1, 0.2, 4},
                               {"slope", ones, 0.9, 0.8, 0.3, 7},
                               {"cells", ones, 0, 0, 0, 0},
                               {"drift", ones, 1, 1},
                               {"cohorts", ones, 1, -0.4, 1, 0, true}}) {
    CAPTURE(source.name);
    const std::vector sources{source};
    const PathMaker maker(sources, ahead);
    std::vector<double> squares(ahead.size(), 0);
    for (int path = 0; path < kPaths; ++path) {
      const std::vector<double> errors = maker.errors(1, path);
      for (std::size_t k = 0; k < errors.size(); ++k)
        squares[k % 12 * 8 + k / 12] += errors[k] * errors[k] / kPaths;
    }
    const std::vector<double> variances = variances_of(sources, ahead);
    for (std::size_t cell = 0; cell < ahead.size(); ++cell)
      CHECK(std::abs(squares[cell] - variances[cell]) <= 0.1 * variances[cell]);
  }
  CHECK(variances_of({{"walk", ones, 1, 0}}, ahead).back() == 8);
  CHECK(variances_of({{"drift", ones, 1, 1}}, ahead).back() == 64);
}

TEST_CASE("the paths in a file are those that are drawn, on any number of threads") {
  const Dataset ahead = forecast(men(), {.horizon = 3});
  const TempDir folder;
  const auto draws = draw(ahead, 0, 20, 7);
  for (const int threads : {1, 3}) {
    write_paths(ahead, folder / "paths.csv", {20, 7}, {.threads = threads});
    std::ifstream file(folder / "paths.csv");
    std::string line;
    std::getline(file, line);
    CHECK(line == "population,sex,path,year,age,log_rate");
    int rows = 0;
    for (; std::getline(file, line); ++rows) {
      const int year = 2010 + rows / 51 % 3;
      const std::string keys = ",male," + std::to_string(rows / 153 + 1) + "," +
                               std::to_string(year) + "," + std::to_string(50 + rows % 51) + ",";
      REQUIRE(line.starts_with(keys));
      REQUIRE(std::abs(std::stod(line.substr(keys.size())) -
                       draws[rows / 153][ahead.parts[0].surface.grid.cell(50 + rows % 51, year)]) <
              5.1e-5);
    }
    CHECK(rows == 20 * 153);
  }
}

TEST_CASE("a stored forecast completes a living cohort, with intervals for its annuities" *
          needs_hdf5()) {
  const TempDir folder;
  write(forecast(men(human, {{50, 109}, {1980, 2009}}), {.horizon = 55}), folder / "ahead.h5");
  const Dataset tables = life_tables(load_rates({folder / "ahead.h5"}),
                                     {.cohorts = Range{1950, 1950}, .interest = 0.02});
  const Dataset truth = life_tables(dataset_of({surface_of({{50, 109}, {1980, 2064}}, human)}),
                                    {.cohorts = Range{1950, 1950}, .interest = 0.02});
  CHECK(warnings(tables).empty());
  for (const auto& [name, lower, upper] : {std::array{"ex", "ex_lower", "ex_upper"},
                                           {"annuity_due", "annuity_lower", "annuity_upper"}}) {
    CHECK(at(tables, lower, 65, 1950) < at(truth, name, 65, 1950));
    CHECK(at(tables, upper, 65, 1950) > at(truth, name, 65, 1950));
    CHECK(at(tables, upper, 65, 1950) < 1.25 * at(tables, lower, 65, 1950));
  }
}

TEST_CASE("data that end in an open group give whole life tables in the years ahead") {
  Dataset data = men(human, {{50, 85}, {1980, 2009}});
  Surface& surface = data.parts[0].surface;
  surface.last_age_is_open = true;
  for (int year = 1980; year <= 2009; ++year) surface.deaths[surface.grid.cell(85, year)] *= 1.5;
  const Dataset tables = life_tables(forecast(data, {.horizon = 20}));
  CHECK(at(tables, "ex", 65, 2029) > at(tables, "ex", 65, 2009));
  CHECK(at(tables, "ex", 65, 2010) == near(at(tables, "ex", 65, 2009), 0.02));
}

TEST_CASE("a forecast that cannot be made says what to do") {
  check_input_error([] { forecast(men(), {}); }, "give --horizon");
  check_input_error([] { forecast(men(), {.horizon = 5, .method = "marcip1"}); },
                    "choose from adaptive, lee-carter");
  check_input_error([] { forecast(men(), {.horizon = 5, .leave_out = {2020}}); },
                    "give years among those");
  check_input_error([] { forecast(men(), {.horizon = 5, .method = "apc", .joint = true}); },
                    "--joint is for adaptive");
  check_input_error(
      [] {
        forecast(men(human, {{50, 90}, {2000, 2002}}), {.horizon = 5});
      },
      "needs 5 or more");
}

}  // namespace marzipan::testing
