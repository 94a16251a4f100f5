#include <numbers>

#include "graduate/bias.hpp"
#include "graduate/tables.hpp"

namespace marzipan::testing {
namespace {

using namespace marzipan::graduation;

TEST_CASE("Rieder's four columns come back from his deaths and exposures") {
  const Table table = tables_in("rieder.csv").front();
  const auto check_column = [&](const char* column, Options options, double per_thousand) {
    options.flat_until = 31;
    const std::vector<double> ours = graduation::graduate(table, options).rate;
    const std::vector<double> theirs = published("rieder.csv", column, 1000).front();
    for (int i = 0; i < table.size(); ++i)
      CHECK_MESSAGE(std::abs(ours[i] - theirs[i]) * 1000 <= per_thousand, column);
  };
  check_column("published_log_l1_iqr", {.method = "log-linear"}, 0.005);
  check_column("published_root_parabola", {.method = "root"}, 0.0005);
  check_column("published_poisson_exponential", {.method = "poisson"}, 0.0005);
  check_column("published_poisson_cubic", {.method = "poisson", .curve = Shape::cubic}, 0.0005);
}

TEST_CASE("every estimator finds an exact curve, and the robust ones ignore an outlier") {
  std::vector<double> deaths;
  for (int age = 30; age < 70; ++age)
    deaths.push_back(1e6 * std::pow(0.01 + 0.002 * std::exp(0.06 * age), 2));
  Table table = table_from(30, deaths, 1e6);
  for (const bool has_outlier : {false, true}) {
    if (has_outlier) table.rate[20] *= 3;
    for (const Estimator estimator : {Estimator::l2, Estimator::l1, Estimator::huber}) {
      const Parameters found =
          root(table, {.curve = Shape::exponential, .estimator = estimator}).parameters;
      CHECK((std::abs(found.at("b") - 0.06) < 1e-5) ==
            (!has_outlier || estimator != Estimator::l2));
    }
  }
}

TEST_CASE("Huber's family runs to least squares, and each member solves its estimating equations") {
  const Table table = tables_in("rieder.csv").front();
  for (const char* method : {"root", "log-linear"}) {
    const Graduation l2 = graduation::graduate(
        table, {.method = method, .estimator = Estimator::l2, .flat_until = 31});
    const Graduation wide = graduation::graduate(
        table, {.method = method, .estimator = Estimator::huber, .kfac = 1e3, .flat_until = 31});
    CHECK(wide.parameters.at("sigma") == near(l2.parameters.at("sigma"), 1e-9));
    CHECK(wide.rate[30] == near(l2.rate[30], 1e-9));
  }
  for (const double kfac : {1, 2, 5}) {
    const Parameters found = root(table, {.estimator = Estimator::huber, .kfac = kfac}).parameters;
    std::vector<double> residuals;
    std::vector<double> sizes;
    for (int i = 0; i < table.size(); ++i) {
      const double f =
          found.at("a") + table.age(i) * (found.at("b") + table.age(i) * found.at("c"));
      sizes.push_back(std::abs(
          residuals.emplace_back(std::sqrt(table.exposure[i]) * (std::sqrt(table.rate[i]) - f))));
    }
    std::ranges::sort(sizes);
    const double clip = kfac * (sizes[22] + sizes[23]) / 2;
    for (int power = 0; power < 3; ++power) {
      double balance = 0;
      for (int i = 0; i < table.size(); ++i)
        balance += std::clamp(residuals[i], -clip, clip) * std::sqrt(table.exposure[i]) *
                   std::pow(table.age(i) / 65.0, power);
      CHECK(std::abs(balance) < 0.01);  // of terms near 100
    }
  }
}

TEST_CASE("too few ages, no deaths, or no convergence is an error") {
  for (const char* method :
       {"schuette", "whittaker", "geds", "log-linear", "root", "poisson", "makeham"}) {
    check_input_error(
        [&] {
          graduation::graduate(table_from(50, {3, 4, 5}, 100), {.method = method});
        },
        "ages or more");
  }
  check_input_error(
      [] {
        table_of(surface_of({{20, 40}, {0, 0}}, [](int, int) { return -1e9; }));
      },
      "no deaths");
  CHECK_THROWS_WITH(poisson(table_from(20, {0, 0, 0, 0, 0, 0, 0, 9}, 100), {}),
                    doctest::Contains("did not converge"));
}

// By the midpoint rule, from the density and the points of mass.
Bias integrated_bias(ErrorLaw law, double z, double sigma) {
  const auto normal = [](double x, double spread) {
    return std::exp(-x * x / (2 * spread * spread)) / spread * std::numbers::inv_sqrtpi /
           std::numbers::sqrt2;
  };
  constexpr double kStep = 1e-4;
  std::vector<std::pair<double, double>> masses;
  for (int k = -400000; k < 400000; ++k) {
    const double x = (k + 0.5) * kStep;
    const double other = law == ErrorLaw::ns   ? normal(x, z)
                         : law == ErrorLaw::na ? normal(x - z, 1)
                                               : 0;
    masses.emplace_back(x, kStep * (law == ErrorLaw::uniform ? (std::abs(x) < z ? 0.5 / z : 0)
                                                             : 0.9 * normal(x, 1) + 0.1 * other));
  }
  if (law == ErrorLaw::ds) masses.insert(masses.end(), {{-z, 0.05}, {z, 0.05}});
  if (law == ErrorLaw::da) masses.emplace_back(z, 0.1);
  std::ranges::stable_sort(masses);
  double total = 0;
  double mean = 0;
  double square = 0;
  double laplace = 0;
  std::vector<double> quartiles;
  for (const auto& [x, mass] : masses) {
    total += mass;
    mean += mass * x;
    square += mass * x * x;
    laplace += mass * std::exp(sigma * x);
    if (4 * total >= static_cast<double>(quartiles.size() + 1)) quartiles.push_back(x);
  }
  return {std::exp(sigma * mean + sigma * sigma * (square - mean * mean) / 2) / laplace,
          std::exp(sigma * quartiles[1] +
                   std::pow(sigma * (quartiles[2] - quartiles[0]) / 1.34898, 2) / 2) /
              laplace};
}

TEST_CASE(
    "the bias is 1 under normal errors, and agrees with numerical integration under the others") {
  const Bias normal = back_transformation_bias(ErrorLaw::ns, 1, 0.8, 0.1);
  CHECK(normal.l2_var == near(1, 1e-12));
  CHECK(normal.l1_iqr == near(1, 1e-12));
  for (const ErrorLaw law :
       {ErrorLaw::ds, ErrorLaw::ns, ErrorLaw::da, ErrorLaw::na, ErrorLaw::uniform}) {
    for (const double sigma : {0.375, 1.0}) {
      const Bias ours = back_transformation_bias(law, 3, sigma, 0.1);
      const Bias integrated = integrated_bias(law, 3, sigma);
      CHECK(ours.l2_var == near(integrated.l2_var, 1e-5));
      CHECK(ours.l1_iqr == near(integrated.l1_iqr, 1e-3));
    }
  }
}

}  // namespace
}  // namespace marzipan::testing
