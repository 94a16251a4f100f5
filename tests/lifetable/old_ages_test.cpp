// How tables end, against a population whose true rates are known.

#include <iterator>
#include <sstream>

#include "lifetable/life_tables.hpp"
#include "marzipan/marzipan.hpp"
#include "support/paths.hpp"
#include "support/surfaces.hpp"
#include "support/temp_dir.hpp"

namespace marzipan::testing {
namespace {

using namespace marzipan::lifetable;

double true_rate(int age) { return 1 / (1 + std::exp(3 - 0.12 * (age + 0.5 - 80))); }

// So many people in each year, who grow in number by 3% a year. The last age is open.
Surface population(Grid grid = {{0, 110}, {2000, 2000}}, double people = 1e7) {
  Surface surface = surface_of(grid, plane);
  double alive = people / 30;
  for (int age = 0; age <= 140; ++age) {
    const double m = true_rate(age);
    for (int year = grid.years.first; year <= grid.years.last && age >= grid.ages.first; ++year) {
      const std::size_t cell = grid.cell(std::min(age, grid.ages.last), year);
      if (age <= grid.ages.last) surface.deaths[cell] = surface.exposure[cell] = 0;
      surface.exposure[cell] += alive / (1 + m / 2);
      surface.deaths[cell] += alive * m / (1 + m / 2);
    }
    alive *= 0.97 * (1 - m / 2) / (1 + m / 2);
  }
  surface.last_age_is_open = true;
  return surface;
}

// The area under the survivors.
double true_expectancy(int age, int until = 140) {
  double alive = 1;
  double lived = 0;
  for (; age < until; ++age) {
    const double next = alive * (2 - true_rate(age)) / (2 + true_rate(age));
    lived += (alive + next) / 2;
    alive = next;
  }
  return lived;
}

LifeTables tables(const Surface& surface, const Options& options = {}) {
  return tables_of(rates_of({surface}, Which::observed), options);
}

const std::vector<LifeRow>& first(const LifeTables& made) { return made.by_year.begin()->second; }

double first_ex(const Dataset& source, const Options& options = {}) {
  return life_tables(source, options).parts.at(0).column("ex").values.front();
}

TEST_CASE("the curve takes over where deaths are few, and overrides a freak among the oldest") {
  Surface surface = population({{0, 110}, {2000, 2000}}, 2e6);
  surface.deaths[104] = 0;
  surface.deaths[110] = 0;
  const LifeTables made = tables(surface);
  for (int age = 0; age <= 110; ++age) {
    const bool is_thin = age >= 95 || (age >= 80 && surface.deaths[age] <= 100);
    CHECK((first(made)[age].origin == Origin::kannisto) == is_thin);
    CHECK(first(made)[age].mx == near(true_rate(age), 0.01));
  }
  CHECK(made.warnings.empty());

  const LifeTables raw = tables(surface, {.old_ages = OldAges::observed});
  CHECK(first(raw)[104].mx == 0);
  CHECK(first(raw).back().ages.first == 109);
  CHECK(mentions(raw.warnings, "starts earlier, at 109+"));
}

TEST_CASE("people who seem to live too long get a warning") {
  Surface surface = population();
  for (int age = 100; age <= 110; ++age) surface.deaths[age] /= 50;
  CHECK(mentions(tables(surface, {.old_ages = OldAges::observed}).warnings, "longer than people"));
}

TEST_CASE("an open group closes the table: observed, graduated or smoothed, and chosen or not") {
  Dataset data = dataset_of({population({{60, 85}, {2000, 2007}})});
  const double truth = true_expectancy(60);
  CHECK(first_ex(data) == near(truth, 1e-4));
  for (const bool is_chosen : {false, true}) {
    data.fits_open_age = is_chosen;
    for (const Dataset& fit : {smooth(data, fixed_settings()), smooth(data, {.method = "adaptive"}),
                               graduate(data, {.method = "whittaker"})}) {
      const Part& part = fit.parts.at(0);
      CHECK(part.surface.grid.ages.last == (is_chosen ? 85 : 84));
      CHECK(part.has("open_rate") == !is_chosen);
      CHECK(part.column("fitted_rate").values[part.surface.grid.cell(84, 2003)] ==
            near(true_rate(84), 0.02));
      CHECK(first_ex(fit) == near(truth, 0.002));
      CHECK(life_tables(fit).parts.at(0).has("ex_lower") == part.has("log_lower"));
    }
    CHECK(first_ex(graduate(data, {.method = "geds"})) == near(truth, 0.002));
  }
}

TEST_CASE("ages that merely stop give temporary expectancies if young, and a modelled end if old") {
  const LifeTables young = tables(window(population(), Range{0, 60}));
  CHECK(std::isnan(first(young).front().ex));
  CHECK(first(young)[20].temporary_ex == near(true_expectancy(20, 61), 1e-12));
  CHECK(mentions(young.warnings, "stop at age 60"));

  const LifeTables old = tables(window(population({{0, 110}, {0, 0}}), Range{65, 87}));
  CHECK(first(old).back().ages.first == 88);
  CHECK(first(old).front().ex == near(true_expectancy(65), 1e-4));
  CHECK(old.warnings.at(0).starts_with("the rates stop at age 87"));  // and no year
}

TEST_CASE("a short gap is bridged, a long one leaves its table out, and each is named") {
  Surface surface = population({{50, 85}, {2000, 2002}});
  for (int age = 60; age < 75; ++age) {
    surface.deaths[surface.grid.cell(age, 2001)] = kMissing;
    if (age < 65) surface.deaths[surface.grid.cell(age, 2000)] = kMissing;
  }
  surface.deaths.back() = 0;
  surface.exposure.back() = 3;
  const LifeTables made = tables(surface);
  CHECK(first(made)[12].origin == Origin::bridged);
  CHECK(first(made)[12].mx == near(true_rate(62), 0.002));
  CHECK_FALSE(made.by_year.contains(2001));
  CHECK(made.by_year.at(2002).back().ex == near(true_expectancy(85), 0.06));
  for (const char* words : {"in 2000, there is no rate at ages 60-64, so it is bridged",
                            "in 2001, there is no rate at ages 60-74, and so no life table",
                            "in 2002, the open group 85+ has no deaths"})
    CHECK(mentions(made.warnings, words));
}

TEST_CASE("a cohort follows the diagonal; if still alive, it is completed only when old") {
  Surface surface = population({{60, 110}, {1960, 2020}});
  for (std::size_t cell = 0; cell < surface.grid.size(); ++cell)
    surface.deaths[cell] *= surface.grid.cohort(cell) == 1900 ? 1.5 : 1;
  const LifeTables made = tables(surface, {.cohorts = Range{1900, 1950}});
  CHECK(made.by_year.at(1900)[10].mx == near(1.5 * true_rate(70), 1e-12));
  CHECK(made.by_year.at(1935)[25].origin == Origin::observed);
  CHECK(made.by_year.at(1935)[26].origin == Origin::projected);
  CHECK(made.by_year.at(1935).front().ex == near(true_expectancy(60), 1e-4));
  CHECK(made.by_year.at(1950).front().temporary_ex == near(true_expectancy(60, 71), 1e-12));
  CHECK(mentions(made.warnings, "born in 1921, the cohort is still alive, so after age 99"));
  CHECK(mentions(made.warnings, "born in 1941, the cohort is still alive, at age 79"));
}

TEST_CASE("the smooth part leaves out a year's shock") {
  Surface surface = population({{60, 110}, {2000, 2010}}, 1e9);
  for (int age = 60; age <= 110; ++age) surface.deaths[surface.grid.cell(age, 2005)] *= 1.2;
  const Dataset fit = smooth(dataset_of({surface}), {.method = "adaptive"});
  const auto in_2005 = [&](bool smooth_part) {
    return life_tables(fit, {.smooth_part = smooth_part}).parts.at(0).column("ex").values[5];
  };
  CHECK(in_2005(false) < true_expectancy(60) - 1);
  CHECK(in_2005(true) == near(true_expectancy(60), 0.01));
  check_input_error([&] { first_ex(dataset_of({surface}), {.smooth_part = true}); },
                    "is for a smoothed surface");
}

TEST_CASE("observed life expectancy's intervals cover the truth 92 to 98 times in 100") {
  Random random(1);
  for (const double people : {2e4, 1e6}) {
    const Surface mean = population({{0, 110}, {2000, 2000}}, people);
    int covered = 0;
    for (int draw = 0; draw < 1000; ++draw) {
      Surface surface = mean;
      for (double& deaths : surface.deaths) deaths = random.poisson(deaths);
      const LifeRow row = first(tables(surface)).front();
      covered += row.ex_lower < true_expectancy(0) && true_expectancy(0) < row.ex_upper ? 1 : 0;
    }
    CHECK(std::abs(covered - 950) <= 30);
  }
}

TEST_CASE("q(x) or l(x) alone give the table, whatever stands beside them") {
  const TempDir folder;
  const auto ex = [&](const char* text, const ReadOptions& options = {}) {
    return first_ex(load_rates({folder.write("table.csv", text)}, options));
  };
  // By hand: 0.85 + 0.56 + 0.315 + 0.105.
  const char* probabilities = "age,qx\n97,0.3\n98,0.4\n99,0.5\n100,1\n";
  CHECK(ex(probabilities) == near(1.83, 1e-12));
  CHECK(ex(probabilities, {.columns = {{"rate", "qx"}}}) == near(1.83, 1e-12));
  CHECK(ex("x,q(x),D(x),M(x)\n97,0.3,9,8\n98,0.4,6,5\n99,0.5,3,3\n100,1,2,2\n") ==
        near(1.83, 1e-12));
  CHECK(ex("age,Lx,lx,ex\n97,85,100,2\n98,56,70,2\n99,32,42,2\n100+,42,21,2\n") ==
        near(1.725 + 0.42, 1e-12));
  check_input_error([&] { ex("age,qx\n97,300\n98,400\n"); }, "300 at age 97, which is above 1");
  check_input_error([&] { ex("age,lx\n97,300\n98,400\n"); }, "survivors rise from 300 at age 97");
}

// The numbers of each line that starts with a year and an age.
std::vector<std::vector<double>> rows_in(const char* layout) {
  std::vector<std::vector<double>> rows;
  std::istringstream text(read_file(shared_dir() / "layouts" / layout));
  for (std::string line; std::getline(text, line);) {
    std::ranges::replace_if(
        line, [](char c) { return c == ',' || c == '+'; }, ' ');
    std::istringstream fields(line);
    const std::vector<double> row{std::istream_iterator<double>(fields), {}};
    if (row.size() >= 10) rows.push_back(row);
  }
  return rows;
}

TEST_SUITE("real-data") {
  // Its rates differ from the exact maximum of the likelihood by up to 3 in their last digit.
  TEST_CASE("the HMD's tables of American women come back from their deaths and exposures") {
    const Part part =
        life_tables(load_rates({shared_dir() / "hmd/USA"}, {.sexes = {Sex::female}})).parts.at(0);
    int compared = 0;
    for (const auto& row : rows_in("USA.fltper_1x1.txt")) {
      if (row[0] > 1989) break;
      const std::size_t cell = part.surface.grid.cell(row[1], row[0]);
      CHECK(std::abs(part.column("mx").values[cell] - row[2]) < (row[1] < 95 ? 1.5e-5 : 3e-5));
      CHECK(std::abs(part.column("ex").values[cell] - row[9]) < 0.006);
      ++compared;
    }
    CHECK(compared == 57 * 111);
  }

  TEST_CASE("the Social Security Administration's annuities and assurances come back from its q") {
    const char* layout = "USA.ssa-period-life-tables.csv";
    const Part part =
        life_tables(load_rates({shared_dir() / "layouts" / layout}), {.interest = 0.023})
            .parts.at(0);
    int compared = 0;
    for (const auto& row : rows_in(layout)) {
      if (row[1] > 110) continue;
      const std::size_t cell = part.surface.grid.cell(row[1], row[0]);
      CHECK(std::abs(part.column("assurance").values[cell] - row[10]) < 1.5e-4);
      CHECK(std::abs(part.column("annuity_due").values[cell] - row[12]) < 1.5e-4);
      ++compared;
    }
    CHECK(compared == 3 * 111);
  }

  TEST_CASE("five-year groups of real counts give the survivors of single ages") {
    for (const char* country : {"USA", "SWE", "GBRTENW"}) {
      const Surface single =
          read({shared_dir() / "hmd" / country}, {.years = Range{2005, 2005}}).surfaces.at(0);
      Surface grouped = single;
      grouped.rate.assign(111, kMissing);
      grouped.age_groups = {{0, 0}, {1, 4}};
      for (int age = 5; age <= 110; age += 5)
        grouped.age_groups.push_back({age, std::min(age + 4, 110)});
      for (const Range ages : grouped.age_groups) {
        for (int age = ages.first + 1; age <= ages.last; ++age) {
          grouped.deaths[ages.first] += single.deaths[age];
          grouped.exposure[ages.first] += single.exposure[age];
        }
      }
      CHECK(first(tables(grouped)).at(21).lx == near(first(tables(single)).at(100).lx, 0.04));
    }
  }
}

}  // namespace
}  // namespace marzipan::testing
