// Every public function, through the shared library alone.

#include <algorithm>
#include <cmath>

#include "marzipan/marzipan.hpp"
#include "support/build.hpp"
#include "support/paths.hpp"
#include "support/temp_dir.hpp"

namespace marzipan::testing {
namespace {

using doctest::Approx;
using doctest::Contains;

double plane(int age, int year) { return -10 + 0.1 * age - 0.02 * (year - 2000); }

// Just the deaths that the log rate gives.
Surface exact(const Grid& grid, double (*log_rate)(int, int) = plane) {
  Surface surface{"AAA", Sex::male, grid};
  for (std::size_t cell = 0; cell < grid.size(); ++cell) {
    surface.rate.push_back(std::exp(log_rate(grid.age(cell), grid.year(cell))));
    surface.exposure.push_back(1e6);
    surface.deaths.push_back(1e6 * surface.rate.back());
  }
  return surface;
}

Dataset old_danes() {
  return load({source_dir() / "data/denmark.csv"},
              {.sexes = {Sex::female}, .ages = Range{70, 98}, .years = Range{1995, 2009}});
}

TEST_CASE("one surface is read, fitted and cross-validated") {
  const Surface danes = read({source_dir() / "data/denmark.csv"}).surfaces.front();
  CHECK(danes.deaths[danes.grid.cell(0, 1974)] == 303);
  CHECK_THROWS_AS(window(danes, Range{0, 500}), InputError);

  // No penalty touches a plane, so it comes back even where a cell is ten times too high.
  Surface surface = exact({{60, 71}, {2000, 2009}});
  const std::size_t wild = surface.grid.cell(65, 2004);
  surface.deaths[wild] *= 10;
  surface.rate[wild] *= 10;
  const Settings stiff{.method = "l1",
                       .fixed = {{"lambda_xx", 2}, {"lambda_xt", 2}, {"lambda_tt", 2}}};
  const Fit fit = smooth(surface, stiff);
  CHECK(fit.log_fitted[wild] == Approx(plane(65, 2004)));
  CHECK(fit.objective == Approx(std::log(10)));
  const Validation validation = cross_validate(surface, lattice_folds(surface.grid), stiff);
  CHECK(validation.mae == Approx(std::log(10) / 120).epsilon(1e-3).scale(0));
  CHECK(std::ranges::count(random_folds(surface.grid, 4, 1), 3) == 30);

  const Dataset data = dataset_of({surface});
  CHECK(smooth(data, stiff).parts.at(0).column("log_fitted").values == fit.log_fitted);
  CHECK(cross_validate(data, stiff, {.folds = {.lattice = true}}).parts.at(0).number("mae") ==
        validation.mae);
}

TEST_CASE("a graduation, and its life table, give back a known law") {
  const auto level = [](int, int) { return std::log(0.25); };
  const Dataset data = dataset_of({exact({{60, 105}, {2000, 2002}}, level)});
  const Dataset table = graduate(data, {.method = "whittaker", .lambda = 10});
  CHECK(predict(table).at(0).rate.at(7) == Approx(0.25));
  CHECK(life_tables(table).parts.at(0).column("ex").values.front() == Approx(4));
  CHECK(census(data).parts.at(0).number("cells") == 46 * 3);
  CHECK(summary(life_tables(data)).at(0) ==
        "AAA male: e(60) = 4.00 (3.99 to 4.01) in 2000, e(60) = 4.00 (3.99 to 4.01) in 2002");
  CHECK(graduation_bias({.z = {1}, .sigma = {1}, .radius = 0}).find("\nds,1,1,1,") !=
        std::string::npos);
}

TEST_CASE("a simulation's truth is what its deaths are drawn from") {
  const Dataset simulated = simulate({.radix = 1e9});
  const Part& part = simulated.parts.at(0);
  const std::size_t cell = part.surface.grid.cell(70, 2010);
  CHECK(std::log(part.surface.rate[cell]) ==
        Approx(part.column("true_log_rate").values[cell]).epsilon(1e-3));
  CHECK(json_lines(simulated).find(R"("radix":1000000000.0)") != std::string::npos);
}

TEST_CASE("draws from a fit spread as its intervals do") {
  const Dataset fit = smooth(old_danes(), {.method = "adaptive"});
  const Part& part = fit.parts.at(0);
  const std::size_t cell = part.surface.grid.cell(80, 2000);
  const auto is_inside = [&](const std::vector<double>& rates) {
    return part.column("log_lower").values[cell] < rates[cell] &&
           rates[cell] < part.column("log_upper").values[cell];
  };
  CHECK(std::abs(std::ranges::count_if(draw(fit, 0, 2000), is_inside) - 1900) < 35);
  CHECK_THROWS_WITH(draw(smooth(old_danes(), {.method = "l1"}), 0, 1), Contains("adaptive"));
}

TEST_CASE_FIXTURE(TempDir, "a fit does the same from its file as in memory" * needs_hdf5()) {
  const Dataset fit = smooth(old_danes(), {.method = "adaptive"});
  marzipan::write(fit, path() / "fit.h5");
  const Dataset stored = load_result(path() / "fit.h5");
  CHECK(json_lines(stored) == json_lines(fit));
  CHECK(summary(stored) == summary(fit));
  CHECK(predict(stored).at(0).rate == predict(fit).at(0).rate);
  CHECK(draw(stored, 0, 2, 7) == draw(fit, 0, 2, 7));

  const Dataset last_year = load_rates({path() / "fit.h5"}, {.years = Range{2009, 2009}});
  CHECK(life_tables(last_year).parts.at(0).column("ex_lower").values.front() ==
        life_tables(fit).parts.at(0).column("ex_lower").values.at(14));
  CHECK_THROWS_WITH(marzipan::write(stored, path() / "fit.h5"), Contains("overwrite the input"));
}

TEST_CASE_FIXTURE(TempDir, "settings come back from a file just as they were" * needs_hdf5()) {
  const Settings given{.weights = Weights::poisson,
                       .criterion = Criterion::aic,
                       .fixed = {{"lambda_xx", 0.1 + 0.2}, {"theta_period", 1e-3}},
                       .cohorts = {Ridges::Choice::listed},
                       .periods = {Ridges::Choice::listed, {2000, 2003}},
                       .solver = "lanes",
                       .gap = 1e-7 / 3,
                       .max_iterations = 77,
                       .safeguards = Safeguards::off,
                       .seed = UINT64_MAX};
  marzipan::write(smooth(old_danes(), given), path() / "fit.h5");
  const Settings back = settings_of(load_result(path() / "fit.h5"));
  const auto fields = [](const Settings& s) {
    return std::tie(s.method, s.weights, s.criterion, s.fixed, s.cohorts.choice, s.cohorts.years,
                    s.periods.choice, s.periods.years, s.solver, s.gap, s.max_iterations,
                    s.safeguards, s.search, s.seed);
  };
  CHECK((fields(back) == fields(given)));
}

TEST_CASE_FIXTURE(TempDir, "a study gives the score of cross_validate()") {
  const auto study =
      write("study.toml", "inputs = '" + (source_dir() / "data/denmark.csv").string() +
                              "'\nsexes = 'female'\nmethods = 'l1'\nfolds = 3\n"
                              "windows = {ages = '70:98', years = '1995:2009'}\n");
  const std::optional<Dataset> result = sweep(study, path() / "scores.csv");
  REQUIRE(result);
  const Dataset alone = cross_validate(old_danes(), {.method = "l1"}, {.folds = {.count = 3}});
  CHECK(result->parts.at(0).number("mae") == alone.parts.at(0).number("mae"));
  CHECK(predictions(*result).parts.at(0).column("log_predicted").values ==
        alone.parts.at(0).column("log_predicted").values);
  CHECK(is_complete(*result));
}

TEST_CASE("a message spells an option as its caller does") {
  const graduation::Options options{.method = "geds",
                                    .quantile_rule = graduation::QuantileRule::he};
  CHECK_THROWS_WITH(graduate(old_danes(), options), Contains("--quantile-rule is for schuette"));
  CHECK_THROWS_WITH(
      graduate(old_danes(), options, {.spelling = Spelling::arguments}),
      "quantile_rule is for schuette, and the method is geds; leave it out, or change method");
  const Dataset short_of_it = smooth(old_danes(), {.method = "l1", .max_iterations = 1});
  CHECK_FALSE(is_complete(short_of_it));
  CHECK(warnings(short_of_it).back().starts_with("DNK female: the solver stopped short"));
}

TEST_CASE_FIXTURE(TempDir, "every job checks what it is given") {
  Surface short_of_deaths = exact({{60, 71}, {2000, 2009}});
  short_of_deaths.deaths.pop_back();
  for (const Surface& surface : {exact({{-3, 8}, {2000, 2009}}), short_of_deaths, Surface()}) {
    const Dataset data = dataset_of({surface});
    CHECK_THROWS_AS(smooth(surface, {.method = "adaptive"}), InputError);
    CHECK_THROWS_AS(smooth(data), InputError);
    CHECK_THROWS_AS(cross_validate(data), InputError);
    CHECK_THROWS_AS(graduate(data), InputError);
    CHECK_THROWS_AS(life_tables(data), InputError);
    CHECK_THROWS_AS(census(data), InputError);
    CHECK_THROWS_AS(marzipan::write(data, path() / "data.csv"), InputError);
  }
  CHECK_THROWS_AS(smooth(Dataset()), InputError);
  CHECK_THROWS_AS(graduate(old_danes(), {.order = -1}), InputError);
  CHECK_THROWS_AS(life_tables(old_danes(), {.group_width = 0}), InputError);
  CHECK_THROWS_AS(simulate({.grid = {{-1, 50}, {2000, 2010}}}), InputError);
}

TEST_CASE("the shared library names things") {
  CHECK(std::ranges::count(version(), '.') == 2);
  CHECK(to_string(Sex::male) == "male");
  CHECK(to_string(Measure::rate) == "rate");
  CHECK(to_string(Weights::poisson) == "poisson");
  CHECK(to_string(Criterion::aic) == "aic");
  CHECK(to_string(CellKind::missing) == "missing");
  CHECK(to_string(Tuning::once) == "once");
  CHECK(to_string(Status::optimal) == "optimal");
}

}  // namespace
}  // namespace marzipan::testing
