#pragma once

// A cubic spline f of x = age^0.4, which minimises  sum w (y - f)^2 + lambda integral f''(x)^2 dx.

#include <Eigen/Core>
#include <optional>

#include "marzipan/surface.hpp"

namespace marzipan::spline {

class AgeSpline {
 public:
  struct Curve {
    Eigen::VectorXd values;  // at each age
    double objective = 0;
  };

  // For three ages or more. From `rising_from` on, no curve falls.
  AgeSpline(Range ages, double rising_from);

  // At least three weights must be above 0. By default GCV chooses lambda, on the unconstrained
  // fit.
  Curve fit(const Eigen::VectorXd& y, const Eigen::VectorXd& weights,
            std::optional<double> lambda) const;

 private:
  Eigen::MatrixXd basis_;
  Eigen::MatrixXd roughness_;
  Eigen::MatrixXd rises_;  // from each constrained age to the next
};

}  // namespace marzipan::spline
