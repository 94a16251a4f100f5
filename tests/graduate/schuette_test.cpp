#include "graduate/l1_path.hpp"
#include "graduate/tables.hpp"
#include "solve/solver.hpp"

namespace marzipan::testing {
namespace {

using namespace marzipan::graduation;

// Compares the path with the interior-point solver, at some breakpoints and between them.
void check_path(const Series& series, int order, double theta, std::size_t stride) {
  solve::Rows rows{.unknowns = series.size()};
  solve::Problem problem{series.values, {}, {}, series.values};
  for (int i = 0; i < series.size(); ++i) {
    rows.add({{i, 1}});
    problem.above.push_back(2 * theta * series.weights[i]);
    problem.below.push_back(2 * (1 - theta) * series.weights[i]);
  }
  for (int i = 0; i + order < series.size(); ++i) {
    std::vector<solve::Term> row;
    for (const double value : difference_of(order))
      row.push_back({i + static_cast<int>(row.size()), value});
    rows.add(row);
  }
  problem.target.resize(rows.size(), 0);
  const auto solver = solve::make_solver(rows, {});
  const std::vector<Vertex> path = l1_path(series, order, theta);
  for (std::size_t k = 1; k < path.size(); k += stride) {
    const double next = k + 1 < path.size() ? path[k + 1].lambda : 3 * path[k].lambda;
    for (const double lambda : {path[k].lambda, (path[k].lambda + next) / 2, next}) {
      for (std::vector<double>* costs : {&problem.above, &problem.below}) {
        costs->resize(series.size());
        costs->resize(rows.size(), lambda);
      }
      const double direct = solver->solve_one(problem).objective;
      CHECK(objective(rows, problem, path[k].values) ==
            doctest::Approx(direct).epsilon(1e-6).scale(1e-6));
    }
  }
}

TEST_CASE(
    "along the path, at breakpoints and between them, the objective is that of a direct solve") {
  std::vector<std::string> warnings;
  const std::vector<Table> tables = tables_in("elt16.csv");
  check_path(series_of(tables[0], {}, Weighting::exposure, warnings), 2, 0.5, 1);
  check_path(series_of(tables[5], {}, Weighting::uniform, warnings), 3, 0.75, 5);
  Random random(1);
  for (int trial = 0; trial < 30; ++trial) {  // with ties and gaps
    std::vector<double> deaths(20);
    for (double& count : deaths) count = random.below(8) == 0 ? kMissing : random.below(4);
    const Options options{.transform = trial % 2 == 0 ? Transform::none : Transform::log};
    check_path(series_of(table_from(0, deaths, 100), options, Weighting::uniform, warnings),
               1 + trial % 3, trial % 5 == 0 ? 0.2 : 0.5, 1);
  }
}

TEST_CASE("quantiles meet condition Q, and restricted ones never cross") {
  const std::vector thetas{0.1, 0.25, 0.5, 0.75, 0.9};
  for (const Table& table : tables_in("elt16.csv")) {
    for (const QuantileRule rule : {QuantileRule::q, QuantileRule::he, QuantileRule::free}) {
      const Graduation fit = schuette(table, {.quantiles = thetas, .quantile_rule = rule});
      CHECK(3 * fit.freedom <= table.size());
      for (std::size_t k = 0; k < thetas.size(); ++k) {
        double total = 0;
        double under = 0;
        double not_over = 0;
        for (int i = 0; i < table.size(); ++i) {
          if (rule != QuantileRule::free && k > 0)
            CHECK(fit.quantiles[k][i] >= fit.quantiles[k - 1][i]);
          if (table.rate[i] >= 1) continue;
          total += table.exposure[i];
          under += table.rate[i] < fit.quantiles[k][i] * (1 - 1e-9) ? table.exposure[i] : 0;
          not_over += table.rate[i] <= fit.quantiles[k][i] * (1 + 1e-9) ? table.exposure[i] : 0;
        }
        if (rule != QuantileRule::he)
          CHECK((under <= thetas[k] * total && thetas[k] * total <= not_over));
      }
    }
  }
}

TEST_CASE("the quartiles keep in step with Poisson chance, and pinch at no age") {
  constexpr double kNormalQuartiles = 1.349;  // apart
  for (const Table& table : tables_in("elt16.csv")) {
    for (const Transform transform : {Transform::log, Transform::none}) {
      const Graduation fit = schuette(table, {.transform = transform, .quantiles = {0.25, 0.75}});
      std::vector<double> widths;  // over those of chance
      for (int i = 0; i < table.size(); ++i) {
        const double expected = fit.rate[i] * table.exposure[i];
        const double apart = (fit.quantiles[1][i] - fit.quantiles[0][i]) * table.exposure[i];
        if (expected >= 5) widths.push_back(apart / (kNormalQuartiles * std::sqrt(expected)));
      }
      std::ranges::sort(widths);
      CHECK(widths.front() > 0.3 * widths[widths.size() / 2]);
      if (!mentions(fit.warnings, "too close to the median")) CHECK(widths.front() > 0.25);
    }
  }
}

TEST_CASE("an age with no exposure has quartiles as wide as its neighbour's") {
  Table table = tables_in("elt16.csv").front();
  table.deaths[60] = table.exposure[60] = table.rate[60] = kMissing;
  const Graduation fit = schuette(table, {.quantiles = {0.25, 0.75}});
  const auto width = [&](int i) { return std::log(fit.quantiles[1][i] / fit.quantiles[0][i]); };
  CHECK(width(60) == doctest::Approx(width(59)).epsilon(0.5).scale(0));
}

TEST_CASE("a quartile that the matched ages squeeze against the median gets a warning") {
  Random random(3);
  std::vector<double> deaths(60);
  for (int i = 0; i < 60; ++i) deaths[i] = 100 * std::exp(0.05 * i + random.uniform(-0.1, 0.1));
  const Table table = table_from(30, deaths, 1e5);
  const auto warnings_at = [&](double lambda) {
    return schuette(table, {.lambda = lambda, .quantiles = {0.25, 0.5, 0.75}}).warnings;
  };
  CHECK(mentions(warnings_at(0.002), "the quantile 0.75 lies too close"));
  CHECK_FALSE(mentions(warnings_at(0.002), "the quantile 0.5 "));
  CHECK(warnings_at(10).empty());
}

TEST_CASE("a curve that half-deaths hold up gets a warning, and one by likelihood does not") {
  std::vector<double> deaths(90, 0);
  for (int i = 50; i < 90; ++i) deaths[i] = std::round(std::exp(0.13 * (i - 50)));
  const Table table = table_from(5, deaths, 1000);
  CHECK(mentions(graduation::graduate(table, {}).warnings, "ages 5-54 have no deaths"));
  CHECK_FALSE(
      mentions(graduation::graduate(table, {.method = "whittaker"}).warnings, "have no deaths"));
}

TEST_CASE("a rate with no logit is left out with a warning, and no deaths is ordinary") {
  for (const char* method : {"schuette", "whittaker"}) {
    const Graduation fit = graduation::graduate(table_from(95, {0, 2, 3, 3, 4, 6, 12, 7}, 10),
                                                {.method = method, .transform = Transform::logit});
    CHECK(mentions(fit.warnings, "no logit at ages 101"));
    CHECK(all_finite(fit.rate));
  }
}

TEST_CASE("Whittaker's graduation keeps as many moments as its order, and GCV halves the noise") {
  Random random(2);
  std::vector<double> deaths(80);
  for (int i = 0; i < 80; ++i) deaths[i] = 100 + 30 * std::sin(i / 12.0) + random.uniform(-10, 10);
  const Table table = table_from(0, deaths, 1);
  const Graduation fit =
      whittaker(table, {.transform = Transform::none, .weights = Weighting::uniform, .order = 3});
  double error = 0;
  std::array<double, 3> moments{};
  for (int i = 0; i < 80; ++i) {
    error += std::abs(fit.rate[i] - 100 - 30 * std::sin(i / 12.0)) / 80;
    for (int power = 0; power < 3; ++power)
      moments[power] += (fit.rate[i] - deaths[i]) * std::pow(i / 80.0, power);
  }
  CHECK(error < 2.5);
  for (const double moment : moments) CHECK(std::abs(moment) < 1e-4);
}

}  // namespace
}  // namespace marzipan::testing
