// Gompertz and Makeham's law: the rate is c + a exp(b x).

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <cmath>

#include "graduate/curve.hpp"
#include "graduate/intervals.hpp"

namespace marzipan::graduation {
namespace {

using Eigen::ArrayXd;
using Eigen::VectorXd;

// The best curve expects just the actual deaths. So it is known from b, and the share of the deaths
// that is due to c; and for any b, the likelihood is concave in that share.
class Likelihood {
 public:
  Likelihood(const Table& table, const ArrayXd& ages)
      : ages_(ages), deaths_(ArrayXd::Zero(ages.size())), exposure_(deaths_) {
    for (const int i : table.observed()) {
      deaths_[i] = table.deaths[i];
      exposure_[i] = table.exposure[i];
    }
  }

  Curve best() const {
    constexpr int kSteps = 40;
    constexpr double kStep = 0.01;
    const auto loss = [&](double b) { return best_share(b).second; };
    std::pair lowest{loss(kStep), 1};
    for (int k = 2; k <= kSteps; ++k) lowest = std::min(lowest, {loss(k * kStep), k});
    if (lowest.second == kSteps) {
      throw std::runtime_error(
          "Makeham's curve did not converge, but grows ever steeper; use poisson, or more ages");
    }
    const double b = minimum(loss, (lowest.second - 1) * kStep, (lowest.second + 1) * kStep).first;
    const double share = best_share(b).first;
    const double oldest = ages_.maxCoeff();
    const ArrayXd rising = (1 - share) * scaled((b * (ages_ - oldest)).exp());
    const double c = share * deaths_.sum() / exposure_.sum();
    return {c + rising, {{"a", rising.maxCoeff() * std::exp(-b * oldest)}, {"b", b}, {"c", c}}};
  }

 private:
  // Where, and the value there.
  static std::pair<double, double> minimum(const auto& loss, double from, double to) {
    return boost::math::tools::brent_find_minima(loss, from, to, 26);
  }

  ArrayXd scaled(const ArrayXd& shape) const {
    return shape * deaths_.sum() / (exposure_ * shape).sum();
  }

  std::pair<double, double> best_share(double b) const {
    const ArrayXd rising = scaled((b * (ages_ - ages_.maxCoeff())).exp()) + 1e-300;
    const double level = deaths_.sum() / exposure_.sum();
    const auto loss = [&](double share) {
      return -(deaths_ * (share * level + (1 - share) * rising).log()).sum();
    };
    const auto found = minimum(loss, 0, 1);
    return loss(0) <= found.second ? std::pair(0.0, loss(0)) : found;
  }

  ArrayXd ages_;
  ArrayXd deaths_;
  ArrayXd exposure_;
};

// Cramer and Wold's minimum chi-square, Rieder's equation 1.1. In its weights, exposure / rate, no
// deaths count as half a death.
Curve minimum_chi_square(const Table& table, const CurveFitter& fitter) {
  VectorXd rates = VectorXd::Zero(table.size());
  VectorXd weights = rates;
  for (const int i : table.observed()) {
    rates[i] = table.rate[i];
    weights[i] = table.exposure[i] / std::sqrt(table.deaths[i] > 0 ? table.deaths[i] : 0.5);
  }
  return fitter.least_squares(rates, weights);
}

}  // namespace

Graduation makeham(const Table& table, const Options& options) {
  table.require_counts();
  const CurveFitter fitter(table, Shape::exponential, options.flat_until);
  const Curve curve = options.least_squares ? minimum_chi_square(table, fitter)
                                            : Likelihood(table, fitter.ages()).best();
  Graduation result{{curve.values.begin(), curve.values.end()}, 3, false, curve.parameters};
  if (options.least_squares) return result;
  const ArrayXd rates = curve.values;
  const ArrayXd rising_share = 1 - curve.parameters.at("c") / rates;
  Eigen::MatrixXd gradient(table.size(), 3);
  gradient << rates.inverse(), rising_share, rising_share * fitter.ages();
  result.log_error = log_errors(table, result.rate, gradient);
  return result;
}

}  // namespace marzipan::graduation
