// Whittaker-Henderson: minimise  sum w (u - v)^2 + lambda sum (difference of v)^2. By likelihood, v
// is the log rate, and the first sum is the Poisson deviance over the total of deaths, which it
// nears as deaths grow; so lambda has one scale for both.

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <cmath>

#include "algebra/band.hpp"
#include "core/cancel.hpp"
#include "core/poisson.hpp"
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
  double criterion;  // by which lambda is chosen
  std::vector<double> errors = {};
};

// The sum of the squared differences, each with its weight.
algebra::Band roughness(const VectorXd& weights, int order) {
  const std::vector<double> difference = difference_of(order);
  algebra::Band band(weights.size() + order, order);
  for (int i = 0; i < weights.size(); ++i) {
    for (int a = 0; a <= order; ++a) {
      for (int b = 0; b <= a; ++b) band(i + a, i + b) += weights[i] * difference[a] * difference[b];
    }
  }
  return band;
}

// In childhood the log rate bends about as 1 / age^2, so a difference there may be so much larger.
VectorXd stiffness_by_age(const Table& table, int order) {
  constexpr double kGrownUp = 25;
  const int count = table.size() - order;
  return (Eigen::ArrayXd::LinSpaced(count, table.age(1), table.age(count)) / kGrownUp)
      .min(1)
      .pow(4);
}

algebra::Band diagonal(const VectorXd& values, int width) {
  algebra::Band band(values.size(), width);
  for (int i = 0; i < values.size(); ++i) band(i, i) = values[i];
  return band;
}

Smoothed smooth(const Series& series, int order, double lambda) {
  const Eigen::Map<const VectorXd> values(series.values.data(), series.size());
  const Eigen::Map<const VectorXd> weights(series.weights.data(), series.size());
  const algebra::Band data = diagonal(weights, order);
  const algebra::Band penalty = roughness(VectorXd::Ones(series.size() - order), order);
  algebra::Band matrix = data;
  matrix.add(lambda, penalty);
  const algebra::BandCholesky factor(matrix);
  const VectorXd fitted = factor.solve(weights.cwiseProduct(values));
  const double squares = weights.dot((values - fitted).cwiseAbs2());
  const double freedom = factor.inverse().trace_with(data);
  return {fitted, lambda, freedom, squares + lambda * fitted.dot(penalty * fitted),
          squares / std::pow(series.used() - freedom, 2)};
}

// Like SIC, GCV can fall again as the fit comes to interpolate, so it stops at half the points.
Smoothed smooth_by_gcv(const Series& series, int order, double stiffest) {
  Smoothed best = smooth(series, order, stiffest);
  for (int step = 1; step <= 400; ++step) {
    stop_if_cancelled();
    const Smoothed next = smooth(series, order, stiffest * std::pow(10, -step / 20.0));
    if (2 * next.freedom > series.used()) break;
    if (next.criterion < best.criterion) best = next;
  }
  return best;
}

// Lambda is itself uncertain, and few deaths often choose a straight line that is not quite true.
// So the squared error is averaged over the grid's fits, by their likelihood and a flat prior on
// the differences' standard deviation, which goes as 1 / sqrt(lambda).
void widen_errors(const std::vector<Smoothed>& grid, Smoothed& best) {
  std::vector squares(best.errors.size(), 0.0);
  double total = 0;
  for (const Smoothed& fit : grid) {
    const double weight = std::exp((best.criterion - fit.criterion) / 2) / std::sqrt(fit.lambda);
    if (!(weight > 0)) continue;
    total += weight;
    for (int i = 0; i < best.values.size(); ++i)
      squares[i] += weight * std::pow(std::hypot(fit.errors[i], fit.values[i] - best.values[i]), 2);
  }
  for (std::size_t i = 0; i < squares.size() && total > 0; ++i)
    best.errors[i] = std::sqrt(squares[i] / total);
}

class PenalisedPoisson {
 public:
  PenalisedPoisson(const Table& table, int order)
      : order_(order),
        stiffness_(stiffness_by_age(table, order)),
        penalty_(roughness(stiffness_, order)),
        deaths_(VectorXd::Zero(table.size())),
        exposure_(deaths_) {
    for (const int i : table.observed()) {
      deaths_[i] = table.deaths[i];
      exposure_[i] = table.exposure[i];
    }
    log_rates_ = VectorXd::Constant(table.size(), std::log(deaths_.sum() / exposure_.sum()));
  }

  // By Newton's method, from the last fit. The criterion is -2 ln of the marginal likelihood, by
  // Laplace's approximation.
  Smoothed smooth(double lambda) {
    constexpr int kMostSteps = 500;
    const double weight = lambda * deaths_.sum();
    for (int step = 0; step < kMostSteps; ++step) {
      const algebra::Band data = diagonal(expected(log_rates_), order_);
      algebra::Band matrix = data;
      matrix.add(weight, penalty_);
      const algebra::BandCholesky factor(matrix);
      const VectorXd score = deaths_ - expected(log_rates_) - weight * pull(log_rates_);
      if (descend(factor.solve(score), weight)) continue;

      const algebra::Band covariance = factor.inverse();
      const double loss = objective(log_rates_, weight);
      const auto differences = static_cast<double>(stiffness_.size());
      Smoothed fit{log_rates_, lambda, covariance.trace_with(data), loss / deaths_.sum(),
                   loss + factor.log_determinant() - differences * std::log(weight)};
      for (int i = 0; i < deaths_.size(); ++i) fit.errors.push_back(std::sqrt(covariance(i, i)));
      return fit;
    }
    throw std::runtime_error("the Poisson fit did not converge; try a larger [[lambda]]");
  }

  // Along a grid, and then by Brent's method.
  Smoothed smooth_by_marginal_likelihood(double stiffest) {
    constexpr double kStep = 1;  // in ln lambda
    std::vector<Smoothed> grid;
    for (double lambda = stiffest; grid.empty() || lambda * deaths_.sum() > 0.1;
         lambda *= std::exp(-kStep)) {
      stop_if_cancelled();
      if (Smoothed fit = smooth(lambda); grid.empty() || std::isfinite(fit.criterion))
        grid.push_back(std::move(fit));
    }
    const double near = std::log(std::ranges::min(grid, {}, &Smoothed::criterion).lambda);
    const double best = boost::math::tools::brent_find_minima(
                            [&](double at) { return smooth(std::exp(at)).criterion; }, near - kStep,
                            std::min(near + kStep, std::log(stiffest)), 14)
                            .first;
    Smoothed fit = smooth(std::exp(best));
    widen_errors(grid, fit);
    return fit;
  }

 private:
  VectorXd expected(const VectorXd& log_rates) const {
    return (exposure_.array() > 0).select(exposure_.array() * log_rates.array().exp(), 0);
  }

  // The differences, taken in turn: a product with the penalty would lose their digits.
  VectorXd differences(VectorXd values) const {
    for (int k = 0; k < order_; ++k)
      values = (values.head(values.size() - 1) - values.tail(values.size() - 1)).eval();
    return values;
  }

  // Half the gradient of their sum of squares.
  VectorXd pull(const VectorXd& log_rates) const {
    const VectorXd values = stiffness_.cwiseProduct(differences(log_rates));
    VectorXd sum = VectorXd::Zero(log_rates.size());
    int place = 0;
    for (const double coefficient : difference_of(order_))
      sum.segment(place++, values.size()) += coefficient * values;
    return sum;
  }

  double objective(const VectorXd& log_rates, double weight) const {
    return deaths_.binaryExpr(expected(log_rates), &poisson_deviance).sum() +
           weight * stiffness_.dot(differences(log_rates).cwiseAbs2());
  }

  // False, if no part of the step gains any more.
  bool descend(const VectorXd& step, double weight) {
    const double before = objective(log_rates_, weight);
    for (int halvings = 0; halvings < 30; ++halvings) {
      const VectorXd next = log_rates_ + std::ldexp(1.0, -halvings) * step;
      const double gain = before - objective(next, weight);
      if (!(gain >= 0)) continue;
      log_rates_ = next;
      return gain > 1e-10 * (1 + before);
    }
    return false;
  }

  int order_;
  VectorXd stiffness_;
  algebra::Band penalty_;
  VectorXd deaths_;
  VectorXd exposure_;
  VectorXd log_rates_;
};

}  // namespace

Graduation whittaker(const Table& table, const Options& options) {
  const bool by_likelihood = !options.least_squares && !options.transform && !options.weights;
  Graduation result;
  Options how = options;
  if (by_likelihood) how.transform = Transform::log;
  const Series series =
      series_of(table, how, how.weights.value_or(Weighting::inverse_variance), result.warnings);
  if (!by_likelihood) warn_of_half_deaths(table, series, result.warnings);
  const double stiffest = 1e9 / std::pow(4, options.order);  // beyond it, rounding loses the data
  if (options.lambda == 0 && series.used() < series.size())
    throw InputError(
        "with a lambda of 0, nothing decides the ages that have no rate; give a larger one");
  if (options.lambda > stiffest)
    result.warnings.emplace_back(
        "lambda is past what double precision can take, so the largest usable one stands in");
  const double lambda = std::min(options.lambda.value_or(0), stiffest);
  const auto smoothed = [&] {
    if (!by_likelihood) {
      return options.lambda ? smooth(series, options.order, lambda)
                            : smooth_by_gcv(series, options.order, stiffest);
    }
    PenalisedPoisson model(table, options.order);
    return options.lambda ? model.smooth(lambda) : model.smooth_by_marginal_likelihood(stiffest);
  };
  const Smoothed fit = smoothed();
  result.rate = rates_of({fit.values.begin(), fit.values.end()}, series.transform);
  result.log_error = fit.errors;
  result.freedom = fit.freedom;
  result.parameters = {
      {"lambda", fit.lambda}, {"order", options.order}, {"objective", fit.objective}};
  return result;
}

}  // namespace marzipan::graduation
