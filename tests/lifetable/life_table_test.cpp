#include <array>
#include <fstream>
#include <sstream>

#include "graduate/tables.hpp"
#include "lifetable/annuities.hpp"
#include "lifetable/life_tables.hpp"

namespace marzipan::testing {
namespace {

using namespace marzipan::lifetable;

std::vector<AgeRate> single_ages(Range ages, const std::function<double(int)>& rate) {
  std::vector<AgeRate> intervals;
  for (int age = ages.first; age <= ages.last; ++age) intervals.push_back({{age, age}, rate(age)});
  return intervals;
}

double gompertz(int age) { return 0.02 * std::exp(-age) + 5e-5 * std::exp(0.09 * age); }

TEST_CASE("a rate of 0.02 at all ages gives 50 years at all ages") {
  for (const Rules rules : {Rules::hmd, Rules::elt16}) {
    const auto rows =
        life_table(single_ages({0, 110}, [](int) { return 0.02; }), Sex::female, rules);
    for (const LifeRow& row : rows) CHECK(row.ex == near(50, 1e-12));
    for (const LifeRow& row : abridge(rows, 5)) CHECK(row.ex == near(50, 1e-12));
  }
}

TEST_CASE("high rates keep q within 1 and survivors at 0 or more, and the open group lives 1/m") {
  const std::vector<AgeRate> intervals{
      {{105, 105}, 0.5}, {{106, 106}, 2.5}, {{107, 107}, 0}, {{108, 108}, 3}, {{109, 109}, 0.5}};
  const auto rows = life_table(intervals, Sex::male, Rules::hmd);
  // By hand: q(105) = 0.5 / 1.25, and e(105) = 0.6 + 0.5 x 0.4 + 0.6 e(106).
  const std::array qx{0.4, 1.0, 0.0, 1.0, 1.0};
  const std::array lx{1e5, 6e4, 0.0, 0.0, 0.0};
  const std::array ex{1.04, 0.4, 1 + 1 / 3.0, 1 / 3.0, 2.0};
  for (std::size_t k = 0; k < intervals.size(); ++k) {
    CHECK(rows[k].qx == doctest::Approx(qx.at(k)));
    CHECK(rows[k].lx == doctest::Approx(lx.at(k)));
    CHECK(rows[k].ex == doctest::Approx(ex.at(k)));
  }
}

TEST_CASE("a table from age 55 has no infant rule, and m comes back from q") {
  const auto whole = life_table(single_ages({0, 110}, gompertz), Sex::male, Rules::hmd);
  const auto late = life_table(single_ages({55, 110}, gompertz), Sex::male, Rules::hmd);
  CHECK(late.front().ax == 0.5);
  CHECK(late.front().ex == whole[55].ex);
  CHECK(whole.front().ax == near(0.14929 - 1.99545 * gompertz(0), 1e-12));
  for (const LifeRow& row : whole)
    CHECK(row.qx / (1 - (1 - row.ax) * row.qx) == near(row.mx, 1e-12));
  const auto short_table = abridge(whole, 5);
  CHECK(short_table[1].ages == Range{1, 4});
  CHECK(short_table[2].lx == near(whole[5].lx, 1e-12));
  CHECK(short_table[2].ex == near(whole[5].ex, 1e-12));
}

TEST_CASE("ELT16's formulas are exact where survivors are quadratic in age") {
  const auto alive = [](double age) { return 1 - 0.002 * age - 6e-5 * age * age; };
  const auto rate = [&](int age) {
    return 6 * (alive(age) - alive(age + 1)) / (alive(age) + 4 * alive(age + 0.5) + alive(age + 1));
  };
  const auto rows = life_table(single_ages({0, 105}, rate), Sex::male, Rules::elt16, 0.006);
  CHECK(rows[0].qx == 0.006);
  for (int age = 1; age <= 100; ++age)
    CHECK(rows[age].qx == near(1 - alive(age + 1) / alive(age), 1e-10));
  CHECK(rows[101].qx == near(rate(101) / (1 + rate(101) / 2), 1e-12));
}

TEST_CASE("the rates of five-year groups give back the survivors of single ages") {
  const auto groups =
      abridge(life_table(single_ages({0, 110}, gompertz), Sex::male, Rules::hmd), 5);
  std::vector<AgeRate> intervals;
  intervals.reserve(groups.size());
  for (const LifeRow& row : groups) intervals.push_back({row.ages, row.mx});
  const auto rows = life_table(intervals, Sex::male, Rules::hmd);
  for (std::size_t k = 0; k < rows.size() && rows[k].ages.first <= 105; ++k)
    CHECK(rows[k].lx == near(groups[k].lx, rows[k].ages.first <= 95 ? 0.005 : 0.05));
  CHECK(rows[1].ax == near(1.651 - 2.816 * gompertz(0), 1e-12));  // Coale and Demeny's

  std::vector<Range> ages;
  std::vector<double> qx;
  for (const LifeRow& row : std::span(rows).first(rows.size() - 1)) {
    ages.push_back(row.ages);
    qx.push_back(row.qx);
  }
  const std::vector<double> rates = rates_from(ages, qx, Sex::male);
  for (std::size_t k = 0; k < rates.size(); ++k) CHECK(rates[k] == near(rows[k].mx, 1e-8));
}

TEST_CASE("annuities and assurances are the discounted sums of survivors and of deaths") {
  auto rows = life_table(single_ages({60, 130}, gompertz), Sex::male, Rules::hmd);
  add_annuities(0.04, rows);
  double annuity = 0;
  double assurance = 0;
  for (const LifeRow& row : rows) {
    annuity += row.lx / 1e5 * std::pow(1.04, 60 - row.ages.first);
    assurance += row.dx / 1e5 * std::pow(1.04, 59 - row.ages.first);
  }
  CHECK(rows.front().annuity_due == near(annuity, 1e-12));
  CHECK(rows.front().assurance == near(assurance, 1e-12));
}

TEST_SUITE("real-data") {
  TEST_CASE("the HMD's expectations of life come back from its rates") {
    const auto path = shared_dir() / "layouts/USA.fltper_1x1.txt";
    const LifeTables tables = tables_of({read({path}).surfaces.at(0)}, {});
    std::ifstream file(path);
    int compared = 0;
    for (std::string line; std::getline(file, line);) {
      int year = 0;
      int age = 0;
      if (!(std::istringstream(line) >> year >> age)) continue;
      CHECK(std::abs(tables.by_year.at(year).at(age).ex -
                     std::stod(line.substr(line.rfind(' ')))) <= 0.015);
      ++compared;
    }
    CHECK(compared == 87 * 111);
  }
}

}  // namespace
}  // namespace marzipan::testing
