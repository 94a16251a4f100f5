// hyndman-ullah, pspline and thin-plate.

#include <fstream>
#include <sstream>

#include "core/poisson.hpp"
#include "io/tables/folds_file.hpp"
#include "support/hmd.hpp"
#include "support/surfaces.hpp"

namespace marzipan::testing {
namespace {

Settings of_method(const std::string& name, const Parameters& fixed = {}) {
  Settings settings;
  settings.method = name;
  settings.fixed = fixed;
  return settings;
}

TEST_CASE("each finds a plane through noise, missing years and cells with no deaths") {
  const Grid grid{{40, 64}, {1950, 1964}};
  Random random(1);
  Surface surface = surface_of(
      grid, [&](int age, int year) { return plane(age, year) + random.uniform(-0.05, 0.05); });
  for (int age = 40; age <= 64; ++age)
    surface.deaths[grid.cell(age, 1955)] = surface.deaths[grid.cell(age, 1956)] = kMissing;
  surface.deaths[grid.cell(50, 1960)] = 0;
  surface.exposure[grid.cell(50, 1960)] = 10;
  for (const std::string method : {"hyndman-ullah", "pspline", "thin-plate"}) {
    CAPTURE(method);
    const Fit fit = smooth(surface, of_method(method));
    double error = 0;
    for (std::size_t cell = 0; cell < grid.size(); ++cell)
      error += std::abs(fit.log_fitted[cell] - plane(grid.age(cell), grid.year(cell)));
    CHECK(error / static_cast<double>(grid.size()) < 0.0125);  // half the noise
    CHECK(fit.status == Status::optimal);
    CHECK(fit.log_smooth == fit.log_fitted);
    CHECK(cross_validate(surface, lattice_folds(grid), of_method(method)).mae < 0.035);
  }
}

TEST_CASE("hyndman-ullah never falls from its chosen age, and follows a fall before it") {
  const Grid grid{{50, 95}, {2000, 2001}};
  const Surface surface = surface_of(grid, [](int age, int) { return -4 + std::sin(age / 3.0); });
  for (const int from : {65, 80}) {
    const Fit fit =
        smooth(surface, of_method("hyndman-ullah",
                                  from == 65 ? Parameters() : Parameters{{"monotone_from", from}}));
    const auto rise = [&](int age) {
      return fit.log_fitted[grid.cell(age + 1, 2000)] - fit.log_fitted[grid.cell(age, 2000)];
    };
    for (int age = from; age < 95; ++age) CHECK(rise(age) >= 0);
    CHECK(rise(from == 65 ? 50 : 66) < 0);
  }
}

TEST_CASE("pspline matches the total of deaths, and AIC is the less smooth") {
  Random random(2);
  const Surface surface = surface_of({{40, 79}, {1950, 1969}}, [&](int age, int year) {
    return -7.6 + 0.1 * std::sin(age / 6.0 + year / 9.0) + random.uniform(-0.08, 0.08);
  });
  Settings settings = of_method("pspline");
  const Fit bic = smooth(surface, settings);
  settings.criterion = Criterion::aic;
  CHECK(smooth(surface, settings).objective < bic.objective);
  double balance = 0;
  for (std::size_t cell = 0; cell < surface.grid.size(); ++cell)
    balance += surface.deaths[cell] - surface.exposure[cell] * std::exp(bic.log_fitted[cell]);
  CHECK(std::abs(balance) < 1);
  CHECK(poisson_deviance(0, 2) == 4);

  Surface rates = surface;
  rates.rate.assign(surface.grid.size(), 0.01);
  rates.deaths = rates.exposure = std::vector(surface.grid.size(), kMissing);
  check_input_error([&] { smooth(rates, settings); }, "needs exposures");
}

TEST_CASE("thin-plate is at the least of its sum of squares, on both back ends") {
  const Surface surface = noisy_surface();
  const Grid& grid = surface.grid;
  const auto sum_of_squares = [&](const std::vector<double>& s) {
    const auto at = [&](int age, int year) {
      return grid.ages.contains(age) && grid.years.contains(year) ? s[grid.cell(age, year)]
                                                                  : kMissing;
    };
    const auto square = [](double value) { return std::isnan(value) ? 0 : value * value; };
    double sum = 0;
    for (std::size_t cell = 0; cell < s.size(); ++cell) {
      const int x = grid.age(cell);
      const int t = grid.year(cell);
      sum += square(std::log(surface.deaths[cell] / surface.exposure[cell]) - s[cell]) +
             2 * square(at(x - 1, t) - 2 * s[cell] + at(x + 1, t)) +
             3 * square(s[cell] - at(x + 1, t) - at(x, t + 1) + at(x + 1, t + 1)) +
             5 * square(at(x, t - 1) - 2 * s[cell] + at(x, t + 1));
    }
    return sum;
  };
  for (const char* solver : {"lanes", "cholmod"}) {
    Settings settings =
        of_method("thin-plate", {{"lambda_xx", 2}, {"lambda_xt", 3}, {"lambda_tt", 5}});
    settings.solver = solver;
    const Fit fit = smooth(surface, settings);
    CHECK(sum_of_squares(fit.log_fitted) == near(fit.objective, 1e-10));
    for (std::size_t cell = 0; cell < grid.size(); ++cell) {
      for (const double nudge : {-1e-5, 1e-5}) {
        std::vector<double> nudged = fit.log_fitted;
        nudged[cell] += nudge;
        CHECK(sum_of_squares(nudged) > fit.objective);
      }
    }
  }
}

std::vector<std::vector<std::string>> reference_rows(const char* name) {
  std::ifstream file(shared_dir() / "reference" / name);
  std::vector<std::vector<std::string>> rows;
  for (std::string line; std::getline(file, line);) {
    std::istringstream fields(line);
    rows.emplace_back();
    for (std::string field; std::getline(fields, field, ',');) rows.back().push_back(field);
  }
  return {rows.begin() + 1, rows.end()};
}

TEST_SUITE("real-data") {
  TEST_CASE("the splines predict as well as the published packages") {
    const auto range = [](const std::string& text) {
      return Range{std::stoi(text), std::stoi(text.substr(text.find(':') + 1))};
    };
    for (const auto& row : reference_rows("peer-cv-scores.csv")) {
      if (row[4] == "WH") continue;
      const Surface surface = hmd_window(row[0], row[1] == "male" ? Sex::male : Sex::female,
                                         {range(row[3]), range(row[2])});
      const Folds folds = io::read_folds(shared_dir() / "reference/folds20.csv", surface.grid);
      CHECK(100 * cross_validate(surface, folds, of_method(row[4])).mae < 1.03 * std::stod(row[6]));
    }
  }

  TEST_CASE("pspline gives MortalitySmooth's surface") {
    const Surface surface = hmd_window("FRATNP", Sex::female, {{10, 60}, {1950, 1970}});
    const Fit fit =
        smooth(surface, of_method("pspline", {{"lambda_xx", 0.3162}, {"lambda_tt", 100}}));
    for (const auto& row : reference_rows("peer-surfaces.csv")) {
      if (row[0] == "pspline")
        CHECK(std::abs(fit.log_fitted[surface.grid.cell(std::stoi(row[2]), std::stoi(row[1]))] -
                       std::stod(row[3])) < 1e-4);
    }
  }
}

}  // namespace
}  // namespace marzipan::testing
