#include "smooth/median/screening.hpp"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <numeric>

#include "smooth/median/training.hpp"

namespace marzipan::median {
namespace {

double upper_tail(double t, double freedom) {
  if (std::isnan(t)) return 1;  // 0 / 0: the residuals do not vary, so they show nothing
  if (std::isinf(t)) return t > 0 ? 0 : 1;
  return cdf(complement(boost::math::students_t(freedom), t));
}

double dot(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// Subtracts the mean, and returns it.
double centre(std::vector<double>& values) {
  const double mean =
      std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  for (double& value : values) value -= mean;
  return mean;
}

double mean_p_value(std::vector<double> values) {
  const auto n = static_cast<double>(values.size());
  if (n < 3) return 1;
  const double mean = centre(values);
  return 2 * upper_tail(std::abs(mean) / std::sqrt(dot(values, values) / (n - 1) / n), n - 1);
}

double correlation_p_value(std::vector<double> before, std::vector<double> after) {
  const auto n = static_cast<double>(before.size());
  if (n < 3) return 1;
  centre(before);
  centre(after);
  const double r = dot(before, after) / std::sqrt(dot(before, before) * dot(after, after));
  return upper_tail(r * std::sqrt((n - 2) / std::max(1 - r * r, 0.0)), n - 2);
}

}  // namespace

double ridge_p_value(std::span<const double> residuals) {
  std::vector<double> values;
  std::vector<double> before;
  std::vector<double> after;
  for (std::size_t i = 0; i < residuals.size(); ++i) {
    if (std::isnan(residuals[i])) continue;
    values.push_back(residuals[i]);
    if (i == 0 || std::isnan(residuals[i - 1])) continue;
    before.push_back(residuals[i - 1]);
    after.push_back(residuals[i]);
  }
  return std::min(mean_p_value(values), correlation_p_value(before, after));
}

bool is_within_noise(const Observations& cells, std::span<const int> line,
                     std::span<const double> residuals) {
  constexpr double kClear = 6;  // standard errors, since the best of many lines would be overstated
  double actual = 0;
  double predicted = 0;
  int balance = 0;
  for (const int cell : line) {
    if (std::isnan(residuals[cell])) continue;
    balance += cells.deaths[cell] < kFewDeaths ? 1 : -1;
    if (!cells.has_counts(cell)) continue;
    actual += cells.deaths[cell];
    predicted += cells.deaths[cell] * std::exp(-residuals[cell]);
  }
  return balance > 0 && std::abs(actual - predicted) < kClear * std::sqrt(predicted);
}

std::vector<int> screen(const Grid& grid, RidgeKind kind, std::span<const double> residuals,
                        double level) {
  std::vector<int> chosen;
  for (const int year : possible_ridges(grid, kind)) {
    std::vector<double> line;
    for (const int cell : cells_along(grid, kind, year)) line.push_back(residuals[cell]);
    if (ridge_p_value(line) < level) chosen.push_back(year);
  }
  return chosen;
}

}  // namespace marzipan::median
