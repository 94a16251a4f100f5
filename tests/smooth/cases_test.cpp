// Awkward data and extreme settings.

#include "smooth/method.hpp"
#include "smooth/objective.hpp"
#include "support/surfaces.hpp"

namespace marzipan::testing {
namespace {

double farthest(const Grid& grid, const std::vector<double>& values, const LogRate& truth) {
  REQUIRE(all_finite(values));
  double most = 0;
  for (std::size_t cell = 0; cell < grid.size(); ++cell) {
    most = std::max(most, std::abs(values[cell] - truth(grid.age(cell), grid.year(cell))));
  }
  return most;
}

// Left to choose everything, and then with everything fixed; each under both weightings.
void for_each_fit(const Surface& surface, const std::function<void(const Fit&)>& test,
                  Safeguards safeguards = Safeguards::on) {
  for (Settings settings : {Settings{}, fixed_settings(all_ridges(), all_ridges())}) {
    settings.safeguards = safeguards;
    for (const Weights weights : {Weights::none, Weights::poisson}) {
      INFO(settings.fixed.size(), " penalties fixed, weights ", to_string(weights));
      settings.weights = weights;
      const Fit fit = smooth(surface, settings);
      CHECK(fit.status == Status::optimal);
      CHECK(!mentions(fit.warnings, "did not converge"));
      test(fit);
    }
  }
}

TEST_CASE("cells with no deaths are counted, and the paper's fit stays near the truth") {
  for (const int side : {1, 4}) {
    CAPTURE(side);
    Surface surface = surface_of(kSmallGrid, plane, 300);
    for (int i = 0; i < side * side; ++i) {
      surface.deaths[kSmallGrid.cell(20 + i / side, 1950 + i % side)] = 0;
    }
    for_each_fit(
        surface,
        [&](const Fit& fit) {
          CHECK(std::ranges::count(fit.kind, CellKind::zero_deaths) == side * side);
          CHECK(farthest(kSmallGrid, fit.log_fitted, plane) < 1e-4);
        },
        Safeguards::off);
  }
}

TEST_CASE("an exposure of 300 a cell, where most cells have no deaths, gives a finite fit") {
  Random random(1);
  Surface surface = surface_of(kSmallGrid, plane, 300);
  for (double& deaths : surface.deaths) {
    const double chance = deaths / 300;
    deaths = 0;
    for (int person = 0; person < 300; ++person) deaths += random.uniform(0, 1) < chance ? 1 : 0;
  }
  for_each_fit(surface, [&](const Fit& fit) {
    CHECK(std::ranges::count(fit.kind, CellKind::zero_deaths) ==
          std::ranges::count(surface.deaths, 0));
    CHECK(farthest(kSmallGrid, fit.log_fitted, plane) < 5);
  });
}

TEST_CASE("five missing years are filled in, and marked") {
  const Range lost{1954, 1958};
  const Surface surface = surface_of(kSmallGrid, [&](int age, int year) {
    return lost.contains(year) ? kMissing : plane(age, year);
  });
  for_each_fit(surface, [&](const Fit& fit) {
    CHECK(farthest(kSmallGrid, fit.log_fitted, plane) < 1e-6);
    CHECK(std::ranges::count(fit.kind, CellKind::missing) == 5 * 17);
  });
}

TEST_CASE("one year, or one age, can be fitted") {
  for (const Grid& grid : {Grid{{20, 49}, {1950, 1950}}, Grid{{40, 40}, {1960, 1989}}}) {
    CAPTURE(grid.ages.size());
    const Surface surface = noisy_surface(grid);
    for_each_fit(surface, [&](const Fit& fit) {
      const auto observed = [&](int age, int year) {
        return fit.log_observed[grid.cell(age, year)];
      };
      CHECK(farthest(grid, fit.log_fitted, observed) < 0.5);
    });
  }
}

TEST_CASE("a window too small is told the minimum") {
  const Grid tiny{{20, 22}, {1950, 1951}};
  const Fit fit = smooth(surface_of(tiny, plane), fixed_settings());
  CHECK(farthest(tiny, fit.log_fitted, plane) < 1e-6);
  check_input_error([&] { smooth(surface_of(tiny, plane)); }, "at least 10 cells");
  check_input_error(
      [] {
        smooth(noisy_surface({{20, 21}, {1950, 1951}}), fixed_settings());
      },
      "3 ages or 3 years");
}

TEST_CASE("a window with nothing observed, or no deaths, is refused") {
  Surface surface = surface_of(kSmallGrid, [](int, int) { return kMissing; });
  check_input_error([&] { smooth(surface); }, "nothing observed");
  surface.deaths.assign(kSmallGrid.size(), 0);
  check_input_error([&] { smooth(surface); }, "no deaths");
}

Fit fit_with_lambdas(const Surface& surface, double lambda, const std::string& solver) {
  Settings settings = fixed_settings();
  settings.solver = solver;
  for (auto& [name, value] : settings.fixed) value = lambda;
  return smooth(surface, settings);
}

TEST_CASE("penalties of 0 or 1e-8 give back the data") {
  const Surface surface = noisy_surface();
  for (const std::string solver : {"lanes", "cholmod"}) {
    for (const double lambda : {0.0, 1e-8}) {
      INFO(solver, ", lambda ", lambda);
      const Fit fit = fit_with_lambdas(surface, lambda, solver);
      CHECK(fit.status == Status::optimal);
      CHECK(misfit(surface, Weights::none, fit) < 1e-8);
    }
  }
}

TEST_CASE("penalties of 1e8 give the best plane, with a gap that tells the truth") {
  const Surface surface = noisy_surface();
  for (const std::string solver : {"lanes", "cholmod"}) {
    CAPTURE(solver);
    const Fit flat = fit_with_lambdas(surface, 300, solver);
    REQUIRE(penalty(kSmallGrid, flat) < 1e-6);  // a plane already, so larger penalties keep it
    const Fit fit = fit_with_lambdas(surface, 1e8, solver);
    CHECK(misfit(surface, Weights::none, fit) == near(flat.objective, 1e-6));
    CHECK(fit.objective * (1 - fit.gap) <= flat.objective * (1 + 1e-8));
    CHECK((fit.status == Status::optimal) == (fit.gap <= 1e-8));
  }
}

TEST_CASE("any one penalty may be 0, 1e-8 or 1e8, and the solvers' bounds agree") {
  const Surface surface = noisy_surface();
  const Settings usual = fixed_settings(listed({kRaisedCohort}), listed({kRaisedYear}));
  for (const auto& parameter : usual.fixed) {
    for (const double value : {0.0, 1e-8, 1e8}) {
      INFO(parameter.first, " = ", value);
      Settings settings = usual;
      settings.fixed[parameter.first] = value;
      const Fit lanes = smooth(surface, settings);
      settings.solver = "cholmod";
      const Fit cholmod = smooth(surface, settings);
      const double best = std::min(lanes.objective, cholmod.objective);
      for (const Fit& fit : {lanes, cholmod}) {
        CHECK(fit.objective == near(objective_of(surface, Weights::none, fit), 1e-6));
        CHECK(fit.objective * (1 - fit.gap) <= best * (1 + 1e-10));
        if (value < 1) CHECK(fit.status == Status::optimal);
      }
    }
  }
}

TEST_CASE("a constant or a plane comes back") {
  const std::vector<LogRate> truths{plane, [](int, int) { return -4.0; },
                                    [](int, int) { return 0.0; }};
  for (const LogRate& truth : truths) {
    CAPTURE(truth(20, 1950));
    for_each_fit(surface_of(kSmallGrid, truth), [&](const Fit& fit) {
      CHECK(farthest(kSmallGrid, fit.log_smooth, truth) < 1e-6);
      CHECK(farthest(kSmallGrid, fit.log_fitted, truth) < 1e-6);
    });
  }
}

// A plane with one outlier, one cohort and one year raised.
struct Spiked {
  static constexpr Grid kGrid{{20, 49}, {1950, 1969}};
  double height;

  double operator()(int age, int year) const {
    const int spikes = static_cast<int>(age == 43 && year == 1963) +
                       static_cast<int>(year - age == kRaisedCohort) +
                       static_cast<int>(year == kRaisedYear);
    return plane(age, year) + height * spikes;
  }

  void check(const Fit& fit) const {
    const auto cohort = [&](int age, int year) { return year - age == kRaisedCohort ? height : 0; };
    const auto period = [&](int, int year) { return year == kRaisedYear ? height : 0; };
    CHECK(fit.status == Status::optimal);
    CHECK(farthest(kGrid, fit.log_smooth, plane) < 1e-5 * height);
    CHECK(farthest(kGrid, fit.cohort_effect, cohort) < 1e-5 * height);
    CHECK(farthest(kGrid, fit.period_effect, period) < 1e-5 * height);
  }
};

std::vector<std::pair<std::string, Settings>> ways_to_find_ridges() {
  Settings given;
  given.cohorts = listed({kRaisedCohort});
  given.periods = listed({kRaisedYear});
  return {{"all chosen", {}},
          {"ridges given", given},
          {"all fixed", fixed_settings(given.cohorts, given.periods)},
          {"all fixed, every ridge", fixed_settings(all_ridges(), all_ridges())}};
}

TEST_CASE("rates multiplied by 1,000 in a cell, a cohort and a year leave the plane") {
  const Spiked spiked{std::log(1000)};
  for (const auto& way : ways_to_find_ridges()) {
    CAPTURE(way.first);
    spiked.check(smooth(surface_of(Spiked::kGrid, spiked), way.second));
  }
}

TEST_CASE("so do log rates raised by 1,000") {
  const Spiked spiked{1000};
  const Grid& grid = Spiked::kGrid;
  const std::vector unknown(grid.size(), kMissing);
  Observations cells{grid, std::vector(grid.size(), CellKind::observed), {}, unknown, unknown};
  for (std::size_t cell = 0; cell < grid.size(); ++cell) {
    cells.value.push_back(spiked(grid.age(cell), grid.year(cell)));
  }
  const Method& method = find_method("marcip1");
  for (const auto& way : ways_to_find_ridges()) {
    CAPTURE(way.first);
    spiked.check(method.fit(cells, way.second, method.choose(cells, way.second, {}), {}));
  }
}

TEST_CASE("a plane has no ridges to find") {
  const Fit fit = smooth(surface_of(kSmallGrid, plane));
  CHECK(fit.cohorts.empty());
  CHECK(fit.periods.empty());
}

TEST_CASE("cells that all lie in one tuning fold are refused") {
  Surface surface = noisy_surface({{20, 60}, {1950, 1990}});
  for (std::size_t cell = 0; cell < surface.grid.size(); ++cell) {
    if (surface.grid.age(cell) % 5 + surface.grid.year(cell) % 5 > 0)
      surface.deaths[cell] = kMissing;
  }
  check_input_error([&] { smooth(surface); }, "one tuning fold");
}

TEST_CASE("a fit that sinks under a stretch of cells with no deaths says so") {
  Surface surface = surface_of(kSmallGrid, plane, 300);
  for (std::size_t cell = 0; cell < kSmallGrid.size(); ++cell) {
    surface.deaths[cell] = kSmallGrid.age(cell) == kSmallGrid.ages.last ? 1 : 0;
  }
  CHECK(mentions(smooth(surface, fixed_settings()).warnings, "next to zero"));
  CHECK(!mentions(smooth(noisy_surface(), fixed_settings()).warnings, "next to zero"));
}

TEST_CASE("a penalty with no terms is not reported as tuned") {
  const Fit fit = smooth(noisy_surface({{20, 60}, {1950, 1950}}));
  CHECK(fit.parameters.contains("lambda_xx"));
  CHECK(!fit.parameters.contains("lambda_tt"));
}

}  // namespace
}  // namespace marzipan::testing
