#include "core/poisson.hpp"
#include "graduate/tables.hpp"

namespace marzipan::testing {
namespace {

using namespace marzipan::graduation;

double deviance_from_1_to_100(const Table& table, const std::vector<double>& rates, int first_age) {
  double sum = 0;
  for (int age = 1; age <= 100; ++age) {
    const int i = age - table.first_age;
    sum += poisson_deviance(table.deaths[i], table.exposure[i] * rates[age - first_age]);
  }
  return sum;
}

TEST_CASE(
    "geds fits the ten ELT16 tables as well as their published graduations, and rises to m(120) = "
    "2") {
  const auto theirs = published("elt16.csv", "published_graduated_per_100k", 1e5, Range{1, 100});
  using Trial = std::pair<std::optional<Range>, bool>;
  for (const auto& [ages, least_squares] :
       {Trial{{}, false}, Trial{{}, true}, Trial{Range{1, 100}, false},
        Trial{Range{1, 100}, true}}) {
    double balance = 0;
    std::size_t index = 0;
    for (const Surface& surface : read({source_dir() / "data/elt16.csv"}).surfaces) {
      const Table table = table_of(window(surface, ages));
      const Graduation fit = geds(table, {.least_squares = least_squares});
      const double ours = deviance_from_1_to_100(table, fit.rate, table.first_age);
      const double limit = deviance_from_1_to_100(table, theirs[index++], 1);
      balance += ours - limit;
      CHECK(ours <= 1.5 * limit);
      CHECK(fit.parameters.at("knots") <= 24);
      CHECK(table.age(static_cast<int>(fit.rate.size()) - 1) == 120);
      CHECK(fit.rate.back() == near(2, 1e-12));
      for (int half = 2 * 50; half < 2 * 120; ++half)
        CHECK(rate_at(fit.pieces, (half + 1) / 2.0) >=
              rate_at(fit.pieces, half / 2.0) * (1 - 1e-12));
      CHECK(std::isnan(rate_at(fit.pieces, 0)));
    }
    CHECK(index == 10);
    CHECK(balance < 0);
  }
}

TEST_CASE("geds gives an exact Gompertz law back with no knots") {
  std::vector<double> deaths;
  for (int age = 30; age < 90; ++age) deaths.push_back(10 * std::exp(0.09 * age));
  const Graduation fit = geds(table_from(30, deaths, 1e6), {.closes = false});
  CHECK(fit.parameters.at("knots") == 0);
  CHECK(rate_at(fit.pieces, 47.25) == near(1e-5 * std::exp(0.09 * 47.25), 1e-10));
}

}  // namespace
}  // namespace marzipan::testing
