#pragma once

// Rieder's curves of age, each level up to the age at which it starts, and their weighted fits.

#include <Eigen/Core>

#include "graduate/graduate.hpp"

namespace marzipan::graduation {

struct Curve {
  Eigen::VectorXd values;  // at every age of the table
  Parameters parameters;   // a + b x + c x^2 + d x^3, or c + a exp(b x)
};

class CurveFitter {
 public:
  // Throws InputError unless the table has more ages past the flat start than the curve has
  // parameters.
  CurveFitter(const Table& table, Shape shape, int flat_until);

  int parameters() const;

  // The table's, but no lower than the flat start.
  const Eigen::ArrayXd& ages() const { return ages_; }

  // A polynomial's design: 1, x, x^2 and so on.
  Eigen::MatrixXd powers() const;

  // Each minimises a sum over the ages: of (w r)^2, or of |w r|. Where w is 0, y must still be
  // finite.
  Curve least_squares(const Eigen::VectorXd& y, const Eigen::VectorXd& weights) const {
    return fit(y, weights, 2);
  }
  Curve least_absolute(const Eigen::VectorXd& y, const Eigen::VectorXd& weights) const {
    return fit(y, weights, 1);
  }

 private:
  Curve fit(const Eigen::VectorXd& y, const Eigen::VectorXd& weights, int power) const;
  Curve fit_exponential(const Eigen::VectorXd& y, const Eigen::VectorXd& weights, int power) const;

  Shape shape_;
  Eigen::ArrayXd ages_;
};

}  // namespace marzipan::graduation
