#include "graduate/series.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "marzipan/error.hpp"

namespace marzipan::graduation {
namespace {

double transformed(double rate, Transform transform) {
  if (transform == Transform::none) return rate;
  return transform == Transform::log ? std::log(rate) : std::log(rate / (1 - rate));
}

double weight_of(double rate, double exposure, Weighting weighting, Transform transform) {
  if (weighting == Weighting::uniform) return 1;
  if (weighting == Weighting::exposure) return exposure;
  if (transform == Transform::none) return exposure / rate;
  return exposure * rate * (transform == Transform::logit ? 1 - rate : 1);
}

}  // namespace

int Series::used() const { return size() - static_cast<int>(std::ranges::count(weights, 0)); }

Series series_of(const Table& table, const Options& options, Weighting weighting,
                 std::vector<std::string>& warnings) {
  if (options.order < 1 || options.order > 6)
    throw InputError(fmt::format("the order is {}; it must be from 1 to 6", options.order));
  if (!(options.lambda.value_or(0) >= 0)) throw InputError("lambda must be 0 or more");
  if (weighting != Weighting::uniform) table.require_counts();
  const Transform transform = options.transform.value_or(Transform::logit);
  Series series{transform, std::vector(table.size(), 0.0), std::vector(table.size(), 0.0)};
  std::vector<int> left_out;
  for (const int i : table.observed()) {
    const double positive = table.rate[i] > 0 ? table.rate[i] : 0.5 / table.exposure[i];
    const double value =
        transformed(transform == Transform::none ? table.rate[i] : positive, transform);
    if (std::isfinite(value)) {
      series.values[i] = value;
      series.weights[i] = weight_of(positive, table.exposure[i], weighting, transform);
    } else {
      left_out.push_back(table.age(i));
    }
  }
  if (!left_out.empty()) {
    warnings.push_back(fmt::format(
        "the rate has no {} at ages {}, so they are left out of the fit; see [[transform]]",
        to_string(transform), fmt::join(left_out, ", ")));
  }
  if (series.used() < options.order + 2) {
    throw InputError(
        fmt::format("differences of order {} need usable rates at {} ages or more, and there are "
                    "{}; give more ages",
                    options.order, options.order + 2, series.used()));
  }
  const double total = std::accumulate(series.weights.begin(), series.weights.end(), 0.0);
  for (double& weight : series.weights) weight /= total;
  return series;
}

void warn_of_half_deaths(const Table& table, const Series& series,
                         std::vector<std::string>& warnings) {
  constexpr int kLongRun = 5;  // of ages; a fit can pass over a shorter one
  int longest = 0;
  int last = 0;
  for (int i = 0, run = 0; i < table.size(); ++i) {
    run = table.rate[i] == 0 ? run + 1 : 0;
    if (run <= longest) continue;
    longest = run;
    last = table.age(i);
  }
  if (series.transform == Transform::none || longest < kLongRun) return;
  warnings.push_back(
      fmt::format("ages {}-{} have no deaths, and each counts as half a death, so the curve may be "
                  "far too high there; "
                  "use whittaker or makeham, by likelihood",
                  last - longest + 1, last));
}

std::vector<double> rates_of(std::vector<double> values, Transform transform) {
  if (transform == Transform::none) return values;
  for (double& value : values)
    value = transform == Transform::log ? std::exp(value) : 1 / (1 + std::exp(-value));
  return values;
}

std::vector<double> difference_of(int order) {
  std::vector coefficients{1.0};
  for (int k = 1; k <= order; ++k)
    coefficients.push_back(-coefficients.back() * (order - k + 1) / k);
  return coefficients;
}

}  // namespace marzipan::graduation
