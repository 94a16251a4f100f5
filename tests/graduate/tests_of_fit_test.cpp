#include "graduate/tests_of_fit.hpp"

#include "graduate/tables.hpp"

namespace marzipan::testing {
namespace {

// The p-values are from R's pchisq, pbinom, choose and pnorm.
TEST_CASE("the tests of fit, on deviations of 1.5, 0.5, -0.5, -2.5, 0.5 and 1.5") {
  const graduation::Table table = table_from(60, {115, 105, 95, 75, 105, 115}, 1000);
  const graduation::Graduation fit{std::vector(6, 0.1), 2};
  const graduation::TestsOfFit tests = test_fit(table, fit).value();
  CHECK(tests.chi_square.statistic == doctest::Approx(11.5));
  CHECK(tests.chi_square.p_value == near(0.02148377, 1e-6));
  CHECK(tests.deviance.statistic == near(11.88433, 1e-6));
  CHECK(tests.histogram == std::array{0, 1, 0, 1, 2, 2, 0, 0});
  CHECK(tests.signs.p_value == near(0.6875, 1e-6));
  CHECK(tests.runs.statistic == 2);
  CHECK(tests.runs.p_value == near(0.8, 1e-6));
  CHECK(tests.cumulative.p_value == near(0.6830914, 1e-6));
  CHECK(tests.serial.statistic == near(0.1647059, 1e-6));
  CHECK(test_fit(table, fit, 5).value().chi_square.statistic == doctest::Approx(11.5 / 5));
}

}  // namespace
}  // namespace marzipan::testing
