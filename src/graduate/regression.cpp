// Rieder's regressions of the log rate and of its root, with their scales and back-transformations.

#include <algorithm>
#include <cmath>
#include <numbers>

#include "graduate/curve.hpp"
#include "marzipan/error.hpp"

namespace marzipan::graduation {
namespace {

using Eigen::ArrayXd;
using Eigen::VectorXd;

struct Estimate {
  Curve curve;
  double sigma = 0;
};

// At position (n + 1) share.
double quantile(std::vector<double> values, double share) {
  std::ranges::sort(values);
  const auto count = static_cast<double>(values.size());
  const double place = std::clamp((count + 1) * share, 1.0, count) - 1;
  return std::lerp(values[static_cast<std::size_t>(place)],
                   values[static_cast<std::size_t>(std::ceil(place))], place - std::floor(place));
}

class Regression {
 public:
  Regression(const Table& table, Shape shape, const Options& options)
      : fitter_(table, shape, options.flat_until),
        used_(table.observed()),
        y_(VectorXd::Zero(table.size())),
        weights_(y_),
        kfac_(options.kfac) {
    table.require_counts();
    if (!(kfac_ > 0)) throw InputError("kfac must be above 0; [[estimator]] l1 is its limit there");
  }

  void set(int index, double y, double weight) {
    y_[index] = y;
    weights_[index] = weight;
  }

  Estimate estimate(Estimator estimator) const {
    if (estimator == Estimator::huber) return huber();
    const Curve curve = estimator == Estimator::l2 ? fitter_.least_squares(y_, weights_)
                                                   : fitter_.least_absolute(y_, weights_);
    if (estimator == Estimator::l1_iqr) return {curve, interquartile_range(curve) / 1.35};
    const ArrayXd sizes = residuals(curve).abs();
    return {curve, estimator == Estimator::l2
                       ? std::sqrt(sizes.square().sum() / freedom())
                       : std::sqrt(std::numbers::pi / 2) * sizes.sum() / freedom()};
  }

  Graduation result(const Estimate& estimate, const ArrayXd& rates) const {
    Graduation graduation{{rates.begin(), rates.end()},
                          static_cast<double>(fitter_.parameters()),
                          true,
                          estimate.curve.parameters};
    graduation.parameters["sigma"] = estimate.sigma;
    return graduation;
  }

 private:
  ArrayXd residuals(const Curve& curve) const { return weights_.cwiseProduct(y_ - curve.values); }
  double freedom() const { return static_cast<double>(std::ssize(used_) - fitter_.parameters()); }

  std::vector<double> at_used(const ArrayXd& values) const {
    std::vector<double> kept(used_.size());
    std::ranges::transform(used_, kept.begin(), [&](int i) { return values[i]; });
    return kept;
  }

  // Of the unweighted residuals, less those that an L1 fit sets to zero.
  double interquartile_range(const Curve& curve) const {
    std::vector<double> rest = at_used(y_ - curve.values);
    std::ranges::sort(rest, {}, [](double value) { return std::abs(value); });
    rest.erase(rest.begin(), rest.begin() + fitter_.parameters());
    return quantile(rest, 0.75) - quantile(rest, 0.25);
  }

  // Reweighted least squares, clipping at kfac times the median residual. The scale is that of the
  // clipped residuals, over the share that were not clipped.
  Estimate huber() const {
    Curve curve = fitter_.least_squares(y_, weights_);
    double clip = 0;
    for (int round = 0; round < 5000; ++round) {
      const ArrayXd sizes = residuals(curve).abs() + 1e-300;
      clip = std::lerp(clip, kfac_ * quantile(at_used(sizes), 0.5), round == 0 ? 1 : 0.5);
      const Curve next = fitter_.least_squares(y_, weights_.array() * (clip / sizes).min(1).sqrt());
      if ((next.values - curve.values).norm() <= 1e-8 * y_.norm()) {
        const auto inside = std::max<std::ptrdiff_t>(
            std::ranges::count_if(at_used(sizes), [&](double size) { return size <= clip; }), 1);
        return {next, std::sqrt(sizes.min(clip).square().sum() / freedom()) *
                          static_cast<double>(used_.size()) / static_cast<double>(inside)};
      }
      curve = next;
    }
    throw std::runtime_error(
        "the Huber fit did not converge; try another [[kfac]], or [[estimator]] l1");
  }

  CurveFitter fitter_;
  std::vector<int> used_;
  VectorXd y_;
  VectorXd weights_;
  double kfac_;
};

// The variance of a log rate is about 1 / (exposure rate), for which a basis table or a Poisson fit
// stands in.
ArrayXd root_expected_deaths(const Table& table, const Options& options) {
  if (!table.basis.empty()) table.require_basis();
  const std::vector<double> rates =
      table.basis.empty() ? poisson(table, {.flat_until = options.flat_until}).rate : table.basis;
  ArrayXd roots = ArrayXd::Zero(table.size());
  for (const int i : table.observed()) roots[i] = std::sqrt(table.exposure[i] * rates[i]);
  return roots;
}

}  // namespace

Graduation log_linear(const Table& table, const Options& options) {
  constexpr double kDeathsForZero = 1e-4;
  const Estimator estimator = options.estimator.value_or(Estimator::l1_iqr);
  const bool has_one_variance = estimator == Estimator::l1_iqr;
  Regression regression(
      table,
      options.curve == Shape::exponential ? Shape::line : options.curve.value_or(Shape::line),
      options);
  const ArrayXd precision =
      has_one_variance ? ArrayXd::Ones(table.size()) : root_expected_deaths(table, options);
  for (const int i : table.observed()) {
    regression.set(
        i, std::log((table.deaths[i] > 0 ? table.deaths[i] : kDeathsForZero) / table.exposure[i]),
        has_one_variance ? table.exposure[i] : precision[i]);
  }
  const Estimate estimate = regression.estimate(estimator);
  const ArrayXd variance = (precision > 0).select((estimate.sigma / precision).square(), 0);
  return regression.result(estimate, (estimate.curve.values.array() + variance / 2).exp());
}

Graduation root(const Table& table, const Options& options) {
  if (options.estimator == Estimator::l1_iqr)
    throw InputError("the estimator l1-iqr is for log-linear; for root use l2, l1 or huber");
  Regression regression(table, options.curve.value_or(Shape::parabola), options);
  for (const int i : table.observed())
    regression.set(i, std::sqrt(table.rate[i]), std::sqrt(table.exposure[i]));
  const Estimate estimate = regression.estimate(options.estimator.value_or(Estimator::l2));
  ArrayXd rates = estimate.curve.values.array().square();
  for (const int i : table.observed())
    rates[i] += estimate.sigma * estimate.sigma / table.exposure[i];
  return regression.result(estimate, rates);
}

}  // namespace marzipan::graduation
