#include "smooth/adaptive/adaptive.hpp"

#include <boost/random/poisson_distribution.hpp>
#include <numeric>

#include "io/tables/folds_file.hpp"
#include "simulate/simulate.hpp"
#include "smooth/adaptive/layer.hpp"
#include "support/hmd.hpp"
#include "support/surfaces.hpp"

namespace marzipan::testing {
namespace {

Settings adaptive_settings() {
  Settings settings;
  settings.method = "adaptive";
  return settings;
}

Surface with_poisson_deaths(Surface surface, std::uint64_t seed = 1) {
  std::mt19937_64 generator(seed);
  for (double& deaths : surface.deaths)
    deaths = boost::random::poisson_distribution<int>(deaths)(generator);
  return surface;
}

double coverage(const Interval& interval, const std::vector<double>& truth) {
  double covered = 0;
  for (std::size_t cell = 0; cell < truth.size(); ++cell)
    covered += interval.lower[cell] <= truth[cell] && truth[cell] <= interval.upper[cell] ? 1 : 0;
  return covered / static_cast<double>(truth.size());
}

double mean_size(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0,
                         [](double sum, double value) { return sum + std::abs(value); }) /
         static_cast<double>(values.size());
}

double width(const Interval& interval, std::size_t cell) {
  return interval.upper[cell] - interval.lower[cell];
}

TEST_CASE("adaptive's intervals cover about 95% of a simulated truth") {
  constexpr int kSurfaces = 4;
  for (const double radix : {3e4, 1e6}) {
    double rates = 0;
    double cohorts = 0;
    double periods = 0;
    for (std::uint64_t seed = 1; seed <= kSurfaces; ++seed) {
      const auto [surface, truth] =
          simulation::simulate({.radix = radix, .effect_scale = 2, .seed = seed});
      const Fit fit = smooth(surface, adaptive_settings());
      CHECK(fit.status == Status::optimal);
      rates += coverage(fit.log_interval, truth.log_rate) / kSurfaces;
      cohorts += coverage(fit.cohort_interval, truth.cohort_effect) / kSurfaces;
      periods += coverage(fit.period_interval, truth.period_effect) / kSurfaces;
    }
    CHECK(std::abs(rates - 0.95) < 0.03);
    CHECK(cohorts > 0.9);
    CHECK(periods > 0.9);
  }
}

TEST_CASE("adaptive finds no ridges where there are none") {
  const Fit fit =
      smooth(simulation::simulate({.cohorts = 0, .periods = 0}).surface, adaptive_settings());
  CHECK(fit.cohorts.size() + fit.periods.size() <= 1);
  CHECK(mean_size(fit.cohort_effect) < 0.002);
  CHECK(mean_size(fit.period_effect) < 0.002);
}

TEST_CASE("a shock of five years, and a cohort, each land in their own ridges") {
  const Grid grid{{10, 60}, {1950, 1979}};
  const auto shock = [](int age, int year) {
    return year >= 1962 && year <= 1966 ? 1.5 * std::exp(-std::pow((age - 27) / 9.0, 2)) : 0;
  };
  const Surface surface = with_poisson_deaths(surface_of(grid, [&](int age, int year) {
    return plane(age, year) + shock(age, year) + (year - age == 1930 ? 0.2 : 0);
  }));
  Settings settings = adaptive_settings();
  const Fit fit = smooth(surface, settings);
  CHECK(fit.periods == std::vector{1962, 1963, 1964, 1965, 1966});
  CHECK(fit.cohorts == std::vector{1930});
  for (std::size_t cell = 0; cell < grid.size(); ++cell) {
    CHECK(std::abs(fit.log_smooth[cell] - plane(grid.age(cell), grid.year(cell))) < 0.05);
    CHECK(std::abs(fit.period_effect[cell] - shock(grid.age(cell), grid.year(cell))) < 0.15);
    CHECK(std::abs(fit.cohort_effect[cell] - (grid.cohort(cell) == 1930 ? 0.2 : 0)) < 0.05);
  }

  settings.cohorts = listed({});
  settings.periods = listed({1964});
  const Fit held = smooth(surface, settings);
  CHECK(mean_size(held.cohort_effect) < 1e-12);
  CHECK(std::abs(held.period_effect[grid.cell(27, 1963)]) < 1e-12);
  settings.periods = listed({1800});
  check_input_error([&] { smooth(surface, settings); }, "outside the window");
}

TEST_CASE("intervals widen where data are missing, and draws agree with them") {
  const Grid grid{{40, 64}, {1950, 1969}};
  Random random(1);
  std::vector<double> weather(grid.years.size());
  for (double& effect : weather) effect = random.uniform(-0.05, 0.05);
  Surface surface = with_poisson_deaths(surface_of(
      grid, [&](int age, int year) { return plane(age, year) + weather[year - 1950]; }, 1e5));
  for (int age = 40; age <= 64; ++age) surface.deaths[grid.cell(age, 1960)] = kMissing;
  const Fit fit = smooth(surface, adaptive_settings());
  CHECK(width(fit.log_interval, grid.cell(55, 1960)) >
        1.5 * width(fit.log_interval, grid.cell(55, 1955)));
  CHECK(width(fit.period_interval, grid.cell(55, 1960)) >
        width(fit.period_interval, grid.cell(55, 1955)));

  constexpr int kDraws = 2000;
  std::vector<double> variances(grid.size(), 0);
  adaptive::draw_errors(surface, adaptive_settings(), fit.variances, kDraws, 1,
                        [&](const std::vector<double>& errors) {
                          for (std::size_t cell = 0; cell < grid.size(); ++cell)
                            variances[cell] += errors[cell] * errors[cell] / kDraws;
                        });
  for (std::size_t cell = 0; cell < grid.size(); ++cell)
    CHECK(2 * 1.96 * std::sqrt(variances[cell]) == near(width(fit.log_interval, cell), 0.08));
}

TEST_CASE("two sets of half the deaths each give the posterior of one of them all") {
  using namespace adaptive;
  std::vector<std::string> warnings;
  const Observations whole =
      observe(with_poisson_deaths(surface_of({{50, 64}, {1950, 1959}}, plane, 1e4)), Weights::none,
              warnings);
  const Folds folds = random_folds(whole.grid, 2, 1);
  const Blocks blocks({&whole, 1});
  const auto mode = [&](const std::vector<Observations>& sets) {
    std::vector<Datum> data;
    for (const Observations& cells : sets)
      std::ranges::move(data_of(cells, blocks), std::back_inserter(data));
    Layer layer(blocks, Detail::plain_coarse, data, 1);
    Posterior& posterior = layer.posterior;
    const Variances variances(posterior.design(), {});
    for (int step = 0; step < 10; ++step) posterior.step(variances);
    return posterior.objective(variances);
  };
  CHECK(mode({whole.without(folds, 1), whole.without(folds, 2)}) == near(mode({whole}), 1e-9));
  CHECK(mode({whole.without(folds, 1)}) < 0.75 * mode({whole}));
}

TEST_CASE("errors that two ages share stay out of the fit, and help to predict a count") {
  const Surface truth = surface_of({{30, 79}, {1950, 1969}}, plane, 1e5);
  const Surface sound = with_poisson_deaths(truth);
  Surface shared = sound;
  std::vector<double> log_rates(sound.deaths.size());
  for (std::size_t cell = 0; cell < log_rates.size(); ++cell) {
    log_rates[cell] = std::log(truth.deaths[cell] / truth.exposure[cell]);
    if (cell < 20) continue;
    const double younger = sound.deaths[cell - 20] * std::exp(0.08);
    shared.deaths[cell] = (sound.deaths[cell] + younger) / 2;
  }
  const auto error_of = [&](const Fit& fit) {
    double squares = 0;
    for (std::size_t cell = 0; cell < log_rates.size(); ++cell)
      squares += std::pow(fit.log_fitted[cell] - log_rates[cell], 2);
    return std::sqrt(squares);
  };
  const Fit plain = smooth(sound, adaptive_settings());
  CHECK(plain.parameters.at("dispersion") > 0.9);
  CHECK(plain.warnings.empty());
  const Fit fit = smooth(shared, adaptive_settings());
  CHECK(fit.parameters.at("dispersion") < 0.6);
  CHECK(fit.warnings.empty());
  CHECK(error_of(fit) < 1.5 * error_of(plain));
  CHECK(coverage(fit.log_interval, log_rates) > 0.9);

  double drawn = 0;
  double stated = 0;
  adaptive::draw_errors(
      shared, adaptive_settings(), fit.variances, 200, 1, [&](const std::vector<double>& errors) {
        for (std::size_t cell = 0; cell < errors.size(); ++cell) {
          drawn += errors[cell] * errors[cell];
          stated += std::pow(fit.log_interval.upper[cell] - fit.log_fitted[cell], 2);
        }
      });
  CHECK(1.96 * std::sqrt(drawn / stated) == near(1, 0.1));

  // Without its neighbours' noise, a shared count would be predicted with 0.71 of the error.
  const auto held_out_error = [](const Surface& surface) {
    return cross_validate(surface, lattice_folds(surface.grid), adaptive_settings(), Tuning::once)
        .mae;
  };
  CHECK(held_out_error(shared) < 0.55 * held_out_error(sound));
}

TEST_CASE("adaptive warns of counts that were split from groups, in the years that have any") {
  const Surface truth = surface_of({{30, 79}, {1950, 1969}}, plane, 1e5);
  const Surface sound = with_poisson_deaths(truth);
  Surface split = sound;
  const Grid& grid = truth.grid;
  for (std::size_t cell = 0; cell < grid.size(); ++cell) {
    double actual = 0;
    double expected = 0;
    for (int age = grid.age(cell) / 5 * 5; age < grid.age(cell) / 5 * 5 + 5; ++age) {
      actual += sound.deaths[grid.cell(age, grid.year(cell))];
      expected += truth.deaths[grid.cell(age, grid.year(cell))];
    }
    split.deaths[cell] = truth.deaths[cell] * actual / expected;
    if (grid.year(cell) == 1969) split.deaths[cell] = split.rate[cell] = kMissing;
  }
  const Fit fit = smooth(split, adaptive_settings());
  CHECK(
      mentions(fit.warnings, "vary less than chance would make them in 19 years within 1950:1968"));
}

TEST_CASE("an age that people round to in some years only is followed, outside the smooth part") {
  const Grid grid{{40, 70}, {1950, 1979}};
  const Fit fit = smooth(
      with_poisson_deaths(surface_of(
          grid, [](int age,
                   int year) { return plane(age, year) + (age == 60 && year < 1965 ? 0.2 : 0); })),
      adaptive_settings());
  CHECK(fit.period_effect[grid.cell(60, 1955)] - fit.period_effect[grid.cell(60, 1975)] ==
        near(0.2, 0.15));
  CHECK(fit.periods.empty());
}

TEST_CASE("a rate of improvement that changes steadily is fitted with no steps") {
  const Grid grid{{50, 80}, {1950, 1990}};
  const auto bent = [](int age, int year) {
    return plane(age, year) - 4e-4 * std::pow(year - 1950, 2);
  };
  const Fit fit = smooth(with_poisson_deaths(surface_of(grid, bent, 1e5)), adaptive_settings());
  for (int year = 1955; year <= 1985; ++year) {
    const std::size_t cell = grid.cell(65, year);
    const double bend =
        fit.log_smooth[cell - 1] - 2 * fit.log_smooth[cell] + fit.log_smooth[cell + 1];
    CHECK(bend == near(-8e-4, 0.6));
  }
}

TEST_CASE("adaptive measures overdispersion") {
  Random random(1);
  const double reach = 0.1 * std::sqrt(3);
  const Surface surface =
      with_poisson_deaths(surface_of({{40, 79}, {1950, 1969}}, [&](int age, int year) {
        return plane(age, year) + random.uniform(-reach, reach);
      }));
  CHECK(smooth(surface, adaptive_settings()).parameters.at("sd_excess") == near(0.1, 0.1));
}

TEST_CASE(
    "adaptive fits a population in which most cells have no deaths, and any shape of window") {
  for (const Grid& grid :
       {Grid{{20, 60}, {1950, 1979}}, Grid{{20, 90}, {1950, 1950}}, Grid{{70, 70}, {1950, 1989}}}) {
    constexpr int kSurfaces =
        12;  // with so few deaths, one surface's cells are covered nearly all or none
    std::vector<double> truth(grid.size());
    for (std::size_t cell = 0; cell < grid.size(); ++cell)
      truth[cell] = plane(grid.age(cell), grid.year(cell));
    double covered = 0;
    for (int seed = 1; seed <= kSurfaces; ++seed) {
      const Surface surface = with_poisson_deaths(surface_of(grid, plane, 100), seed);
      const Fit fit = smooth(surface, adaptive_settings());
      CHECK(fit.status == Status::optimal);
      double expected = 0;
      for (const double log_rate : fit.log_fitted) expected += 100 * std::exp(log_rate);
      CHECK(expected ==
            near(std::accumulate(surface.deaths.begin(), surface.deaths.end(), 0.0), 0.02));
      covered += coverage(fit.log_interval, truth) / kSurfaces;
    }
    CHECK(covered > 0.9);
  }
}

TEST_CASE("adaptive says what it needs, and what it is doing") {
  Surface surface = noisy_surface();
  check_progress([&](const Progress& progress) { smooth(surface, adaptive_settings(), progress); });
  surface.rate.assign(surface.grid.size(), 0.01);
  surface.deaths = surface.exposure = std::vector(surface.grid.size(), kMissing);
  check_input_error([&] { smooth(surface, adaptive_settings()); }, "needs exposures");
  check_input_error(
      [&] {
        smooth(surface_of({{0, 299}, {1, 300}}, [](int, int) { return -5; }), adaptive_settings());
      },
      "smaller window");
}

TEST_SUITE("real-data") {
  TEST_CASE("adaptive puts the whole of 1914-18 in French men's period effects") {
    const Surface surface = hmd_window("FRATNP", Sex::male, {{0, 60}, {1900, 1930}});
    const Fit fit = smooth(surface, adaptive_settings());
    for (int year = 1914; year <= 1918; ++year) {
      CHECK(fit.period_interval.lower[surface.grid.cell(25, year)] > 1.2);
      CHECK(std::abs(fit.log_smooth[surface.grid.cell(25, year)] -
                     fit.log_observed[surface.grid.cell(25, 1912)]) < 0.15);
    }
  }

  TEST_CASE("adaptive beats WH where that comes nearest") {
    const Surface surface = hmd_window("FRATNP", Sex::male, {{10, 60}, {1935, 1955}});
    const Folds folds = io::read_folds(shared_dir() / "reference/folds20.csv", surface.grid);
    CHECK(cross_validate(surface, folds, adaptive_settings()).mae < 0.03996);
  }

  TEST_CASE("adaptive stays plausible past Iceland's oldest") {
    const Fit fit =
        smooth(hmd_window("ISL", Sex::female, {{0, 109}, {1900, 1939}}), adaptive_settings());
    CHECK(std::ranges::min(fit.log_fitted) > std::log(1e-4));
    CHECK(std::ranges::max(fit.log_fitted) < std::log(2));
  }
}

}  // namespace
}  // namespace marzipan::testing
