// adaptive on groups of ages and years, and on withheld counts.

#include <boost/math/distributions/poisson.hpp>
#include <numeric>

#include "core/json.hpp"
#include "core/poisson.hpp"
#include "marzipan/marzipan.hpp"
#include "smooth/populations.hpp"
#include "support/hmd.hpp"

namespace marzipan::testing {
namespace {

const Settings kTo110{.method = "adaptive", .ungroup_to = 110};

// As 0, 1-4, 5-9 and so on, with an open group, in periods of so many years.
Surface grouped(const Surface& single, int open_age, int years = 1, bool keeps_exposures = false) {
  const Grid& given = single.grid;
  Surface groups = surface_of({{0, open_age}, given.years}, plane, kMissing);
  groups.last_age_is_open = true;
  groups.age_groups = {{0, 0}, {1, 4}};
  for (int age = 5; age <= open_age; age += 5)
    groups.age_groups.push_back({age, age < open_age ? age + 4 : age});
  for (int year = given.years.first; year <= given.years.last; year += years)
    groups.year_groups.push_back({year, year + years - 1});
  for (const Range period : groups.year_groups) {
    for (const Range ages : groups.age_groups) {
      const std::size_t home = groups.grid.cell(ages.first, period.first);
      groups.deaths[home] = groups.exposure[home] = 0;
      for (const std::size_t cell :
           cells_in({{ages.first, ages.first < open_age ? ages.last : 999}, period}, given)) {
        const double exposure = single.exposure[cell];
        groups.deaths[home] += exposure > 0 ? single.deaths[cell] : 0;
        groups.exposure[home] += exposure;
        const Grid own{{given.age(cell), given.age(cell)}, {given.year(cell), given.year(cell)}};
        if (keeps_exposures) groups.exposure_counts.push_back({own, false, exposure, exposure});
      }
    }
  }
  return groups;
}

Surface with_small_counts_withheld(Surface surface) {
  for (std::size_t cell = 0; cell < surface.grid.size(); ++cell) {
    if (!(surface.deaths[cell] >= 1 && surface.deaths[cell] <= 9)) continue;
    const int age = surface.grid.age(cell);
    const int year = surface.grid.year(cell);
    surface.death_counts.push_back({{{age, age}, {year, year}}, false, 1, 9});
    surface.deaths[cell] = surface.rate[cell] = kMissing;
  }
  return surface;
}

// Fitted over true deaths, in the cells that were withheld.
double recovered(const Surface& whole) {
  const Fit fit = smooth(with_small_counts_withheld(whole), {.method = "adaptive"});
  double actual = 0;
  double fitted = 0;
  for (std::size_t cell = 0; cell < whole.grid.size(); ++cell) {
    if (fit.kind[cell] != CellKind::withheld) continue;
    actual += whole.deaths[cell];
    fitted += whole.exposure[cell] * std::exp(fit.log_fitted[cell]);
  }
  return fitted / actual;
}

constexpr Grid kWhole{{0, 110}, {1990, 2009}};

}  // namespace

TEST_CASE("a count in a range has the moments that Boost's Poisson law gives") {
  for (const double expected : {1e-3, 0.7, 4.0, 9.5, 60.0}) {
    double total = 0;
    double mean = 0;
    double square = 0;
    for (int deaths = 1; deaths <= 9; ++deaths) {
      const double chance = boost::math::pdf(boost::math::poisson(expected), deaths);
      total += chance;
      mean += chance * deaths;
      square += chance * deaths * deaths;
    }
    const Censored found = poisson_within(1, 9, expected);
    CHECK(found.mean == near(mean / total, 1e-12));
    CHECK(found.variance == near(square / total - std::pow(mean / total, 2), 1e-9));
    CHECK(found.deviance == near(-2 * std::log(total), 1e-10));
  }
}

TEST_CASE("groups of ages and years give back single ones, with their totals kept") {
  const Surface single = population(kWhole, 5e4, 1);
  for (const auto& [years, keeps_exposures] : {std::pair{1, false}, {1, true}, {5, false}}) {
    const int period = years;  // CAPTURE takes no binding
    CAPTURE(period);
    const Surface groups = grouped(single, 85, years, keeps_exposures);
    const Dataset fit = smooth(dataset_of({groups}), kTo110);
    const Part& part = fit.parts.at(0);
    REQUIRE(part.surface.grid == kWhole);
    CHECK(is_complete(fit));
    CHECK(std::sqrt(accuracy_of(part, human, {5, 95}).mse) < 0.05);
    CHECK(accuracy_of(part, human, {5, 95}).coverage > 0.88);
    CHECK(object_from(part.attributes).at("groups").at("rms_standard_errors") < 1.1);
    const std::vector<double>& exposure = part.column("exposure").values;
    double oldest = 0;
    for (const std::size_t cell : cells_in({{85, 110}, groups.year_groups[0]}, kWhole))
      oldest += exposure[cell];
    CHECK(oldest == near(groups.exposure[groups.grid.cell(85, 1990)], 1e-9));
    CHECK(exposure[kWhole.cell(92, 2000)] == near(single.exposure[kWhole.cell(92, 2000)], 0.1));
  }
}

TEST_CASE("a fit to groups has life tables with intervals, and can be cross-validated") {
  const Surface single = population({{0, 110}, {1990, 1999}}, 2e4, 2);
  const Dataset groups = dataset_of({grouped(single, 85)});
  const double e0 = life_tables(smooth(dataset_of({single}), {.method = "adaptive"}))
                        .parts[0]
                        .column("ex")
                        .values[5];
  for (const Settings& settings : {kTo110, Settings{.method = "adaptive"}}) {
    const Part table = life_tables(smooth(groups, settings)).parts.at(0);
    CHECK(table.column("ex").values[5] == near(e0, 0.002));
    CHECK(table.column("ex_lower").values[5] < table.column("ex").values[5]);
  }
  const Part scored = cross_validate(groups, kTo110, {.folds = {3}}).parts.at(0);
  CHECK(scored.number("cells") == 19 * 10);
  CHECK(scored.number("mae") < 0.15);
  CHECK(scored.number("mae") > 0.03);
}

TEST_CASE("leading zeros, a changing open age and an empty group all give rates") {
  Surface groups = grouped(population(kWhole, 300, 3), 90);
  groups.open_ages.assign(20, 90);
  for (int year = 1990; year <= 2009; ++year) {
    for (const int age : {0, 1, 5, 30}) groups.deaths[groups.grid.cell(age, year)] = 0;
    if (year >= 2000) continue;
    groups.open_ages[year - 1990] = 85;
    for (auto* values : {&groups.deaths, &groups.exposure})
      (*values)[groups.grid.cell(90, year)] +=
          std::exchange((*values)[groups.grid.cell(85, year)], kMissing);
  }
  const Dataset fit = smooth(dataset_of({groups}), kTo110);
  CHECK(is_complete(fit));
  for (const double rate : fit.parts[0].column("fitted_rate").values)
    REQUIRE((rate > 1e-9 && rate < 1.5));
}

TEST_CASE("methods that cannot take groups or ranges name the one that can") {
  const Surface single = population({{0, 60}, {1990, 1999}}, 5e3, 4);
  check_input_error([&] { smooth(dataset_of({grouped(single, 50)})); }, "--method adaptive");
  check_input_error([&] { smooth(single, {.ungroup_to = 110}); }, "--ungroup-to is for adaptive");
  check_input_error([&] { smooth(single, kTo110); }, "no open group");
  const Dataset withheld = dataset_of({with_small_counts_withheld(single)});
  CHECK(mentions(warnings(smooth(withheld, {.method = "pspline"})), "biases the rates upward"));
  const Surface larger = with_small_counts_withheld(population({{30, 60}, {1990, 1991}}, 1.6e4, 4));
  CHECK(mentions(warnings(life_tables(dataset_of({larger}))), "biases the rates upward"));
  CHECK(mentions(warnings(graduate(withheld, {.method = "whittaker"})), "biases the rates upward"));
  CHECK(warnings(smooth(withheld, {.method = "adaptive"})).empty());
}

TEST_CASE("withheld counts are recovered") {
  for (const double births : {500, 5000})
    CHECK(recovered(population({{0, 90}, {1990, 2009}}, births, 5)) == near(1, 0.12));
}

TEST_SUITE("real-data") {
  TEST_CASE("counts that are withheld from small countries are recovered within 15%") {
    for (const char* country : {"ISL", "FIN"})
      CHECK(recovered(hmd_window(country, Sex::male, {{0, 95}, {1990, 2009}})) == near(1, 0.15));
  }

  TEST_CASE("Swedish women are ungrouped better than by pclm") {
    const Surface single = hmd_window("SWE", Sex::female, {{0, 110}, {1980, 1999}});
    const Fit fit = smooth(grouped(single, 85), kTo110);
    for (const auto& [ages, pclm] : {std::pair{Range{0, 84}, 0.13525}, {{85, 99}, 0.04182}}) {
      double error = 0;
      double cells = 0;
      for (const std::size_t cell : cells_in({ages, single.grid.years}, single.grid)) {
        if (single.deaths[cell] == 0) continue;
        error +=
            std::abs(std::log(single.deaths[cell] / single.exposure[cell]) - fit.log_fitted[cell]);
        ++cells;
      }
      CHECK(error / cells < pclm);
    }
  }
}

}  // namespace marzipan::testing
