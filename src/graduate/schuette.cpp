// Schuette graduation and its regression quantiles, after Portnoy.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "graduate/l1_path.hpp"
#include "marzipan/error.hpp"

namespace marzipan::graduation {
namespace {

constexpr int kMostAges = 300;  // the path takes a time of their fourth power

std::vector<PathStep> describe(const std::vector<Vertex>& path, const Series& series, int order) {
  const std::vector<double> difference = difference_of(order);
  const double count = series.used();
  std::vector<PathStep> steps;
  for (const auto& [lambda, values] : path) {
    PathStep step{lambda};
    for (int i = 0; i < series.size(); ++i) {
      const double error = std::abs(values[i] - series.values[i]);
      step.fidelity += series.weights[i] * error;
      step.matched += series.weights[i] > 0 && error <= 1e-10 * std::abs(values[i]) ? 1 : 0;
      if (i + order < series.size())
        step.roughness += std::abs(
            std::inner_product(difference.begin(), difference.end(), values.begin() + i, 0.0));
    }
    step.sic = std::log(step.fidelity / count) + step.matched * std::log(count) / (2 * count);
    steps.push_back(step);
  }
  return steps;
}

// SIC falls without limit as the fit comes to interpolate. So this takes its lowest local minimum,
// from the smooth end until a third of the points are matched.
std::size_t choose(const std::vector<PathStep>& steps, int points) {
  std::size_t best = steps.size() - 1;
  bool best_is_minimum = false;
  for (std::size_t k = steps.size() - 1; k > 0 && 3 * steps[k].matched <= points; --k) {
    const bool is_minimum = steps[k].sic <= steps[k - 1].sic &&
                            (k + 1 == steps.size() || steps[k].sic <= steps[k + 1].sic);
    if (std::pair(!is_minimum, steps[k].sic) >= std::pair(!best_is_minimum, steps[best].sic))
      continue;
    best = k;
    best_is_minimum = is_minimum;
  }
  return best;
}

std::size_t place_of(const std::vector<Vertex>& path, double lambda) {
  return std::ranges::upper_bound(path, lambda, {}, &Vertex::lambda) - path.begin() - 1;
}

double lambda_within(const std::vector<Vertex>& path, std::size_t k) {
  return k + 1 < path.size() ? (path[k].lambda + path[k + 1].lambda) / 2 : 2 * path[k].lambda;
}

// Poisson's standard error of each transformed rate, about the median. An age with no exposure
// takes that of the age before it, and with rates alone all are 1.
std::vector<double> poisson_noise(const Table& table, const std::vector<double>& median,
                                  Transform transform) {
  const std::vector<double> rates = rates_of(median, transform);
  const auto first = std::ranges::find_if(table.exposure, [](double each) { return each > 0; });
  std::vector<double> noise(rates.size(), 1);
  if (first == table.exposure.end()) return noise;
  auto known = first - table.exposure.begin();
  for (int i = 0; i < table.size(); ++i) {
    if (table.exposure[i] > 0) known = i;
    const double root = std::sqrt(std::max(rates[known] * table.exposure[known], 1.0));
    noise[i] = transform == Transform::none ? root / table.exposure[known] : 1 / root;
  }
  return noise;
}

// He's quantiles, median + c spread, which cannot cross because the spread is positive. The spread
// is graduated in units of the noise, which no few straight lines could follow from age to age.
class Restricted {
 public:
  Restricted(const Series& series, const std::vector<double>& median,
             const std::vector<double>& noise, int order)
      : series_(series), median_(median) {
    Series sizes = series;
    for (int i = 0; i < series.size(); ++i) {
      const double size = std::abs(series.values[i] - median[i]) / noise[i];
      sizes.values[i] = series.weights[i] > 0 ? size : 0;
    }
    const std::vector<Vertex> path = l1_path(sizes, order, 0.5);
    spread_ = path[choose(describe(path, sizes, order), sizes.used())].values;
    // The ages that the median matches would otherwise pull the spread to nothing.
    const double least = 0.5 * std::inner_product(sizes.values.begin(), sizes.values.end(),
                                                  sizes.weights.begin(), 1e-100);
    for (int i = 0; i < series.size(); ++i) spread_[i] = noise[i] * std::max(spread_[i], least);
  }

  // c is a quantile of residual / spread. He's own rule multiplies each weight by the spread.
  std::vector<double> quantile(double theta, QuantileRule rule) const {
    std::vector<std::pair<double, double>> ratios;
    double total = 0;
    for (int i = 0; i < series_.size(); ++i) {
      const double weight = series_.weights[i] * (rule == QuantileRule::he ? spread_[i] : 1);
      if (weight > 0) ratios.emplace_back((series_.values[i] - median_[i]) / spread_[i], weight);
      total += weight;
    }
    std::ranges::sort(ratios);
    std::size_t k = 0;
    for (double below = ratios[0].second; below < theta * total && k + 1 < ratios.size();)
      below += ratios[++k].second;
    std::vector<double> values = median_;
    for (int i = 0; i < series_.size(); ++i) values[i] += ratios[k].first * spread_[i];
    return values;
  }

 private:
  const Series& series_;
  const std::vector<double>& median_;
  std::vector<double> spread_;
};

// The ages that the median matches count on neither side of it. Where they have much of the weight,
// little is left to lie between the median and a quantile.
bool is_squeezed(const Series& series, const std::vector<double>& median, double theta) {
  constexpr double kLeastShare = 0.35;  // of the weight that should lie between
  const double side = theta > 0.5 ? 1 : -1;
  double beyond_median = 0;
  for (int i = 0; i < series.size(); ++i) {
    if (side * (series.values[i] - median[i]) > 1e-10 * std::abs(median[i]))
      beyond_median += series.weights[i];
  }
  const double between = beyond_median - std::min(theta, 1 - theta);
  return theta != 0.5 && between < kLeastShare * std::abs(theta - 0.5);
}

}  // namespace

Graduation schuette(const Table& table, const Options& options) {
  if (table.size() > kMostAges)
    throw InputError(fmt::format(
        "schuette takes up to {} ages, and there are {}; choose fewer, or use whittaker", kMostAges,
        table.size()));
  for (const double theta : options.quantiles) {
    if (!(theta > 0 && theta < 1))
      throw InputError(fmt::format("the quantile {} must lie between 0 and 1", theta));
  }
  Graduation result;
  const Series series =
      series_of(table, options, options.weights.value_or(Weighting::exposure), result.warnings);
  warn_of_half_deaths(table, series, result.warnings);
  const std::vector<Vertex> path = l1_path(series, options.order, 0.5);
  result.path = describe(path, series, options.order);
  const std::size_t chosen =
      options.lambda ? place_of(path, *options.lambda) : choose(result.path, series.used());
  const double lambda = options.lambda.value_or(lambda_within(path, chosen));
  const PathStep& step = result.path[chosen];
  result.rate = rates_of(path[chosen].values, series.transform);
  result.freedom = step.matched;
  result.parameters = {{"lambda", lambda},
                       {"order", options.order},
                       {"matched", step.matched},
                       {"objective", step.fidelity + lambda * step.roughness},
                       {"sic", step.sic}};

  std::optional<Restricted> restricted;
  for (const double theta : options.quantiles) {
    if (options.quantile_rule == QuantileRule::free) {
      const std::vector<Vertex> own = l1_path(series, options.order, theta);
      result.quantiles.push_back(rates_of(own[place_of(own, lambda)].values, series.transform));
      continue;
    }
    const std::vector<double>& median = path[chosen].values;
    if (is_squeezed(series, median, theta)) {
      result.warnings.push_back(fmt::format(
          "the quantile {} lies too close to the median, which passes through {} of the ages; give "
          "a larger [[lambda]] than {:.2g}",
          theta, step.matched, lambda));
    }
    if (!restricted) {
      restricted.emplace(series, median, poisson_noise(table, median, series.transform),
                         options.order);
    }
    result.quantiles.push_back(
        rates_of(restricted->quantile(theta, options.quantile_rule), series.transform));
  }
  return result;
}

}  // namespace marzipan::graduation
