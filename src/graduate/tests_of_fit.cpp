#include "graduate/tests_of_fit.hpp"

#include <algorithm>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <numbers>
#include <numeric>

#include "core/poisson.hpp"

namespace marzipan::graduation {
namespace {

double normal_above(double z) { return std::erfc(z / std::numbers::sqrt2) / 2; }

Test chi_square_test(double statistic, double freedom) {
  const bool is_defined = freedom > 1e-6 && std::isfinite(statistic);
  return {statistic,
          is_defined ? boost::math::gamma_q(freedom / 2, std::max(statistic, 0.0) / 2) : kMissing};
}

double log_choose(int n, int k) {
  return boost::math::lgamma(n + 1.0) - boost::math::lgamma(k + 1.0) -
         boost::math::lgamma(n - k + 1.0);
}

void test_normality(const std::vector<double>& deviations, TestsOfFit& tests) {
  for (const double z : deviations)
    ++tests.histogram[static_cast<int>(std::clamp(std::floor(z), -4.0, 3.0)) + 4];
  const auto& counts = tests.histogram;
  const double tail = normal_above(1) * tests.ages;
  const double middle = tests.ages / 2.0 - tail;
  double statistic = 0;
  for (const auto& [found, expected] : {std::pair{counts[0] + counts[1] + counts[2], tail},
                                        {counts[3], middle},
                                        {counts[4], middle},
                                        {counts[5] + counts[6] + counts[7], tail}}) {
    statistic += std::pow(found - expected, 2) / expected;
  }
  tests.normality = chi_square_test(statistic, 3);
}

// An age that the graduation matches exactly has no sign.
void test_signs(std::vector<double> deviations, TestsOfFit& tests) {
  std::erase_if(deviations, [](double z) { return std::abs(z) < 1e-8; });
  const int count = static_cast<int>(deviations.size());
  int positive = 0;
  int groups = 0;
  for (int i = 0; i < count; ++i) {
    positive += deviations[i] > 0 ? 1 : 0;
    groups += deviations[i] > 0 && (i == 0 || deviations[i - 1] < 0) ? 1 : 0;
  }
  double tail = 0;
  for (int k = 0; k <= std::min(positive, count - positive); ++k)
    tail += std::exp(log_choose(count, k) - count * std::numbers::ln2);
  tests.signs = {static_cast<double>(positive), std::min(2 * tail, 1.0)};
  double as_few = positive == 0 ? 1 : 0;
  for (int k = 1; k <= groups; ++k)
    as_few += std::exp(log_choose(positive - 1, k - 1) + log_choose(count - positive + 1, k) -
                       log_choose(count, positive));
  tests.runs = {static_cast<double>(groups), std::min(as_few, 1.0)};
}

Test serial_test(const std::vector<double>& deviations) {
  const auto count = static_cast<double>(deviations.size());
  const double mean = std::accumulate(deviations.begin(), deviations.end(), 0.0) / count;
  double products = 0;
  double squares = 0;
  for (std::size_t i = 0; i < deviations.size(); ++i) {
    squares += std::pow(deviations[i] - mean, 2);
    if (i > 0) products += (deviations[i] - mean) * (deviations[i - 1] - mean);
  }
  const double correlation = products / (count - 1) / (squares / count);
  return {correlation, normal_above(correlation * std::sqrt(count))};
}

}  // namespace

std::optional<TestsOfFit> test_fit(const Table& table, const Graduation& graduation,
                                   double population_factor) {
  std::vector<int> used = table.observed();
  std::erase_if(used, [&](int i) { return !(graduation.rate[i] > 0); });
  if (!table.has_counts() || used.empty()) return std::nullopt;
  const bool is_binomial = graduation.is_binomial &&
                           std::ranges::all_of(used, [&](int i) { return graduation.rate[i] < 1; });

  TestsOfFit tests;
  tests.ages = static_cast<int>(used.size());
  tests.freedom = tests.ages - graduation.freedom;
  tests.deviations.assign(table.size(), kMissing);
  std::vector<double> deviations;
  double deviance = 0;
  double excess = 0;
  double total_variance = 0;
  for (const int i : used) {
    const double deaths = table.deaths[i] / population_factor;
    const double expected = table.exposure[i] * graduation.rate[i] / population_factor;
    const double variance = expected * (is_binomial ? 1 - graduation.rate[i] : 1);
    deviations.push_back(tests.deviations[i] = (deaths - expected) / std::sqrt(variance));
    deviance += poisson_deviance(deaths, expected);
    excess += deaths - expected;
    total_variance += variance;
    tests.sparse_ages += expected < 5 ? 1 : 0;
  }
  tests.chi_square = chi_square_test(
      std::inner_product(deviations.begin(), deviations.end(), deviations.begin(), 0.0),
      tests.freedom);
  tests.deviance = chi_square_test(deviance, tests.freedom);
  const double cumulative = excess / std::sqrt(total_variance);
  tests.cumulative = {cumulative, 2 * normal_above(std::abs(cumulative))};
  tests.serial = serial_test(deviations);
  test_normality(deviations, tests);
  test_signs(deviations, tests);
  return tests;
}

}  // namespace marzipan::graduation
