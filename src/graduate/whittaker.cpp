// Whittaker-Henderson: minimise  sum w (u - v)^2 + lambda sum (difference of v)^2.

#include <cmath>

#include "algebra/band.hpp"
#include "core/cancel.hpp"
#include "graduate/series.hpp"
#include "marzipan/error.hpp"

namespace marzipan::graduation {
namespace {

using Eigen::VectorXd;

struct Smoothed {
  VectorXd values;
  double lambda;
  double freedom;
  double objective;
  double gcv;
};

Smoothed smooth(const Series& series, int order, double lambda) {
  const Eigen::Map<const VectorXd> values(series.values.data(), series.size());
  const Eigen::Map<const VectorXd> weights(series.weights.data(), series.size());
  const std::vector<double> difference = difference_of(order);
  algebra::Band data(series.size(), order);
  algebra::Band penalty = data;
  for (int i = 0; i < series.size(); ++i) {
    data(i, i) = weights[i];
    for (int a = 0; i + order < series.size() && a <= order; ++a) {
      for (int b = 0; b <= a; ++b) penalty(i + a, i + b) += lambda * difference[a] * difference[b];
    }
  }
  algebra::Band matrix = data;
  matrix.add(1, penalty);
  const algebra::BandCholesky factor(matrix);
  const VectorXd fitted = factor.solve(weights.cwiseProduct(values));
  const double squares = weights.dot((values - fitted).cwiseAbs2());
  const double freedom = factor.inverse().trace_with(data);
  return {fitted, lambda, freedom, squares + fitted.dot(penalty * fitted),
          squares / std::pow(series.used() - freedom, 2)};
}

// Like SIC, GCV can fall again as the fit comes to interpolate, so it stops at half the points.
Smoothed smooth_by_gcv(const Series& series, int order, double stiffest) {
  Smoothed best = smooth(series, order, stiffest);
  for (int step = 1; step <= 400; ++step) {
    stop_if_cancelled();
    const Smoothed next = smooth(series, order, stiffest * std::pow(10, -step / 20.0));
    if (2 * next.freedom > series.used()) break;
    if (next.gcv < best.gcv) best = next;
  }
  return best;
}

}  // namespace

Graduation whittaker(const Table& table, const Options& options) {
  Graduation result;
  const Series series = series_of(
      table, options, options.weights.value_or(Weighting::inverse_variance), result.warnings);
  const double stiffest = 1e9 / std::pow(4, options.order);  // beyond it, rounding loses the data
  if (options.lambda == 0 && series.used() < series.size())
    throw InputError(
        "with a lambda of 0, nothing decides the ages that have no rate; give a larger one");
  if (options.lambda > stiffest)
    result.warnings.emplace_back(
        "lambda is past what double precision can take, so the largest usable one stands in");
  const Smoothed fit = options.lambda
                           ? smooth(series, options.order, std::min(*options.lambda, stiffest))
                           : smooth_by_gcv(series, options.order, stiffest);
  result.rate = rates_of({fit.values.begin(), fit.values.end()}, options.transform);
  result.freedom = fit.freedom;
  result.parameters = {
      {"lambda", fit.lambda}, {"order", options.order}, {"objective", fit.objective}};
  return result;
}

}  // namespace marzipan::graduation
