#include "smooth/spline/age_spline.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <numbers>

#include "algebra/bsplines.hpp"
#include "algebra/nonnegative.hpp"

namespace marzipan::spline {
namespace {

using Eigen::ArrayXd;
using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr int kMostFunctions = 30;

double abscissa(double age) { return std::pow(age, 0.4); }

// Evenly spaced in x, but never closer than single ages are, which puts one at each age of infancy.
std::vector<double> breaks_for(Range ages) {
  std::vector breaks{abscissa(ages.first)};
  for (int left = std::min(ages.size() - 1, kMostFunctions - 3), age = ages.first + 1; left > 0;
       --left, ++age) {
    breaks.push_back(
        std::max(std::lerp(breaks.back(), abscissa(ages.last), 1.0 / left), abscissa(age)));
  }
  return breaks;
}

// In the basis V, in which X'WX is diag(share) and the scaled roughness is diag(1 - share), every
// lambda costs next to nothing (Demmler and Reinsch).
struct Diagonal {
  ArrayXd share;
  ArrayXd projection;  // V'X'Wy
  double total;        // y'Wy

  ArrayXd curvature(double lambda) const { return share + lambda * (1 - share); }

  // GCV often has a false minimum close to interpolation, which is ruled out.
  double gcv(double lambda, double points) const {
    const ArrayXd coefficients = projection / curvature(lambda);
    const double squares = total - (coefficients * (2 * projection - share * coefficients)).sum();
    const double freedom = points - (share / curvature(lambda)).sum();
    return freedom > points / 4 ? std::max(squares, 0.0) / (freedom * freedom)
                                : std::numeric_limits<double>::infinity();
  }

  double best_lambda(double points) const {
    std::pair best{gcv(1e9, points), 1e9};
    for (int tenths = 89; tenths >= -30; --tenths) {
      const double lambda = std::pow(10.0, tenths / 10.0);
      if (const double score = gcv(lambda, points); score < best.first) best = {score, lambda};
    }
    return best.second;
  }
};

}  // namespace

AgeSpline::AgeSpline(Range ages, double rising_from) {
  const std::vector<double> breaks = breaks_for(ages);
  const auto splines = algebra::BSplines::clamped(breaks, 4);
  const auto row_at = [&](double x, int derivative) {
    const auto [first, values] = splines.at(x, derivative);
    Eigen::RowVectorXd row = Eigen::RowVectorXd::Zero(splines.size());
    row.segment<4>(first) = Eigen::RowVector4d(values.data());
    return row;
  };
  basis_.resize(ages.size(), splines.size());
  for (int i = 0; i < ages.size(); ++i) basis_.row(i) = row_at(abscissa(ages.first + i), 0);

  // Two Gauss points integrate the square of a straight line exactly.
  roughness_.setZero(splines.size(), splines.size());
  for (std::size_t k = 0; k + 1 < breaks.size(); ++k) {
    for (const double side : {-0.5, 0.5}) {
      const auto bend =
          row_at(std::lerp(breaks[k], breaks[k + 1], 0.5 + side * std::numbers::inv_sqrt3), 2);
      roughness_ += (breaks[k + 1] - breaks[k]) / 2 * bend.transpose() * bend;
    }
  }
  const int rising =
      static_cast<int>(std::clamp(ages.last - std::ceil(rising_from), 0.0, ages.size() - 1.0));
  rises_ = basis_.bottomRows(rising) - basis_.bottomRows(rising + 1).topRows(rising);
}

AgeSpline::Curve AgeSpline::fit(const VectorXd& y, const VectorXd& weights,
                                std::optional<double> lambda) const {
  const double level = weights.dot(y) / weights.sum();  // taken out, to keep the digits of y'Wy
  const VectorXd centred = y.array() - level;
  const MatrixXd weighted = basis_.transpose() * weights.asDiagonal();
  const MatrixXd information = weighted * basis_;
  const double unit = information.trace() / roughness_.trace();
  const Eigen::GeneralizedSelfAdjointEigenSolver<MatrixXd> eigen(information,
                                                                 information + unit * roughness_);
  Diagonal diagonal{eigen.eigenvalues().array().max(0).min(1),
                    eigen.eigenvectors().transpose() * (weighted * centred),
                    weights.dot(centred.cwiseAbs2())};
  diagonal.share.tail(2) = 1;  // straight lines have no roughness
  const double scaled =
      lambda ? std::max(*lambda / unit, 1e-9)
             : diagonal.best_lambda(static_cast<double>((weights.array() > 0).count()));

  // The objective is |u - best|^2 in the coordinates u of `whitened`, and the constraints'
  // multipliers solve a least-squares problem of their own.
  const ArrayXd root = diagonal.curvature(scaled).sqrt();
  const MatrixXd whitened = eigen.eigenvectors() * root.inverse().matrix().asDiagonal();
  const VectorXd best = diagonal.projection / root;
  const MatrixXd normals = (rises_ * whitened).transpose();
  const VectorXd push = normals * algebra::nonnegative_least_squares(normals, -best);

  Curve curve{(basis_ * (whitened * (best + push))).array() + level,
              std::max(diagonal.total - best.squaredNorm(), 0.0) + push.squaredNorm()};
  for (Eigen::Index i = y.size() - rises_.rows(); i < y.size(); ++i) {
    curve.values[i] = std::max(curve.values[i], curve.values[i - 1]);  // for rounding
  }
  return curve;
}

}  // namespace marzipan::spline
