// Graduations of few lives, whose true rates are known.

#include <numeric>

#include "graduate/tables.hpp"
#include "marzipan/marzipan.hpp"

namespace marzipan::testing {
namespace {

using namespace marzipan::graduation;

double true_rate(int age) { return 0.001 + 1e-5 * std::exp(0.105 * age); }

// Ages 50 to 100, with just the deaths that are expected.
Table portfolio(double lives = 20000) {
  Table table{50, {}, {}, {}};
  double exposure = lives / 30;
  for (int age = 50; age <= 100; ++age) {
    table.exposure.push_back(exposure);
    table.rate.push_back(true_rate(age));
    table.deaths.push_back(exposure * true_rate(age));
    exposure *= std::exp(-true_rate(age));
  }
  return table;
}

Table drawn(Table table, Random& random) {
  for (int i = 0; i < table.size(); ++i) {
    table.deaths[i] = random.poisson(table.deaths[i]);
    table.rate[i] = table.deaths[i] / table.exposure[i];
  }
  return table;
}

// Of actual less expected deaths, each times a function of the age.
double balance(
    const Table& table, const Graduation& fit,
    const std::function<double(int)>& weight = [](int) { return 1; }) {
  double sum = 0;
  for (int i = 0; i < table.size(); ++i)
    sum += (table.deaths[i] - table.exposure[i] * fit.rate[i]) * weight(table.age(i));
  return sum;
}

TEST_CASE("by likelihood, 20,000 lives keep their deaths, rise with age, and cover the truth") {
  for (const std::string method : {"whittaker", "geds", "makeham", "lidstone"}) {
    CAPTURE(method);
    Random random(1);
    int rising = 0;
    double covered = 0;
    for (int draw = 0; draw < 50; ++draw) {
      Table table = drawn(portfolio(), random);
      for (int age = 50; age <= 100; ++age) table.basis.push_back(1.2 * true_rate(age));
      const Graduation fit =
          graduation::graduate(table, {.method = method, .curve = Shape::exponential});
      CHECK(std::abs(balance(table, fit)) < 0.01);
      rising += std::ranges::is_sorted(fit.rate) ? 1 : 0;
      for (int i = 0; i < table.size(); ++i) {
        const double error = std::log(fit.rate[i] / true_rate(table.age(i)));
        covered += std::abs(error) < 1.96 * fit.log_error.at(i) ? 1.0 / 50 / 51 : 0;
      }
    }
    CHECK(rising >= 45);
    CHECK(covered > 0.85);
    CHECK(covered < 0.995);
  }
}

TEST_CASE("three deaths in thirty ages stay three, and the methods that lose them say so") {
  std::vector deaths(30, 0.0);
  deaths[8] = deaths[17] = deaths[24] = 1;
  const Table table = table_from(10, deaths, 500);
  for (const char* method : {"whittaker", "geds", "makeham"})
    CHECK(std::abs(balance(table, graduation::graduate(table, {.method = method}))) < 1e-3);
  for (const char* method : {"schuette", "log-linear"})
    CHECK(
        mentions(graduation::graduate(table, {.method = method}).warnings, "were 3; use poisson"));
}

TEST_CASE("no default graduation falls by 5% in silence") {
  Random random(2);
  int falling = 0;
  for (int draw = 0; draw < 20; ++draw) {
    const Graduation fit = graduation::graduate(drawn(portfolio(), random), {});
    const auto falls = [](double rate, double next) { return next < 0.95 * rate; };
    if (std::ranges::adjacent_find(fit.rate, falls) == fit.rate.end()) continue;
    ++falling;
    CHECK(mentions(fit.warnings, "use whittaker"));
  }
  CHECK(falling > 0);
}

TEST_CASE("whittaker's likelihood is at its maximum, where the score balances the penalty") {
  Random random(3);
  const Table table = drawn(portfolio(), random);
  const Graduation fit = whittaker(table, {.lambda = 0.5});
  const double weight = 0.5 * std::accumulate(table.deaths.begin(), table.deaths.end(), 0.0);
  const auto v = [&](int i) { return std::log(fit.rate[i]); };
  for (int i = 2; i + 2 < table.size(); ++i) {
    const double fourth = v(i - 2) - 4 * v(i - 1) + 6 * v(i) - 4 * v(i + 1) + v(i + 2);
    CHECK(std::abs(table.deaths[i] - table.exposure[i] * fit.rate[i] - weight * fourth) < 1e-5);
  }
}

TEST_CASE("whittaker follows infancy by likelihood, and by least squares warns that it cannot") {
  std::vector<double> deaths{900};
  for (int age = 1; age < 60; ++age) deaths.push_back(70.0 / age + 8 * std::exp(0.09 * age));
  const Table table = table_from(0, deaths, 2.5e5);
  const Graduation fit = graduation::graduate(table, {.method = "whittaker"});
  for (int age = 0; age < 5; ++age) CHECK(fit.rate[age] == near(table.rate[age], 0.1));
  CHECK(fit.warnings.empty());
  CHECK(mentions(
      graduation::graduate(table, {.method = "whittaker", .least_squares = true, .lambda = 0.01})
          .warnings,
      "cannot follow infancy"));
}

TEST_CASE("makeham gives an exact law back, and Rieder's form of it is a minimum of chi-square") {
  for (const bool least_squares : {false, true}) {
    const Graduation fit = makeham(portfolio(), {.least_squares = least_squares});
    CHECK(fit.parameters.at("a") == near(1e-5, 1e-4));
    CHECK(fit.parameters.at("b") == near(0.105, 1e-5));
    CHECK(fit.parameters.at("c") == near(0.001, 1e-4));
  }
  Random random(4);
  const Table table = drawn(portfolio(1e6), random);
  const Graduation fit = makeham(table, {.least_squares = true});
  for (const int power : {0, 1}) {
    const auto weight = [&](int age) {
      return std::exp(power * fit.parameters.at("b") * (age - 100)) / table.rate[age - 50];
    };
    CHECK(std::abs(balance(table, fit, weight)) < 1e-4);
  }
}

TEST_CASE("lidstone's cubic solves the normal equations of Rieder's weights") {
  Random random(5);
  Table table = drawn(portfolio(), random);
  check_input_error([&] { lidstone(table, {}); }, "needs a standard table");
  for (int age = 50; age <= 100; ++age) table.basis.push_back(1.2 * true_rate(age));
  const Graduation fit = lidstone(table, {});
  for (int power = 0; power <= 3; ++power) {
    const auto weight = [&](int age) { return std::pow(age / 100.0, power) / true_rate(age); };
    CHECK(std::abs(balance(table, fit, weight)) < 1e-6);
  }
  const auto f = [&](int i) { return fit.rate[i] - table.basis[i]; };
  CHECK(std::abs(f(0) - 4 * f(10) + 6 * f(20) - 4 * f(30) + f(40)) < 1e-12);
}

TEST_CASE("geds counts its knots among its parameters") {
  const Table table = tables_in("elt16.csv").front();
  const Graduation fit = geds(table, {.closes = false});
  CHECK(fit.parameters.at("knots") > 0);
  CHECK(fit.freedom == 2 * fit.parameters.at("knots") + fit.parameters.at("order"));
}

TEST_CASE("a basis that is a fit of several years gives its fitted rates") {
  const Dataset data = dataset_of({noisy_surface()});
  const Dataset fit = smooth(data, fixed_settings());
  const std::vector<double>& fitted = fit.parts.at(0).column("fitted_rate").values;
  const Dataset table = graduate(data, {.basis = predict(fit)});
  CHECK(table.parts.at(0).column("basis_rate").values.front() ==
        near(std::accumulate(fitted.begin(), fitted.begin() + 13, 0.0) / 13, 1e-12));
}

}  // namespace
}  // namespace marzipan::testing
