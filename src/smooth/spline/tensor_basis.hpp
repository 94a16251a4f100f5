#pragma once

// Products of cubic B-splines along age and along time. B is never formed: each operation goes
// along one axis and then the other (Currie, Durban and Eilers's array arithmetic).

#include <vector>

#include "algebra/band.hpp"
#include "algebra/bsplines.hpp"
#include "marzipan/surface.hpp"

namespace marzipan::spline {

class TensorBasis {
 public:
  explicit TensorBasis(const Grid& grid);

  Eigen::VectorXd surface(const Eigen::VectorXd& coefficients) const;  // B c
  Eigen::VectorXd transposed(const Eigen::VectorXd& cells) const;      // B'x
  algebra::Band information(const Eigen::VectorXd& weights) const;     // B'WB

  // The sums of squared second differences of the coefficients, as a quadratic form.
  algebra::Band penalty(double along_age, double along_time) const;

 private:
  struct Axis {
    explicit Axis(Range range);

    std::vector<algebra::BSplines::Values> points;
    Eigen::MatrixXd dense;
    Eigen::Index functions;
  };

  // Coefficients run as cells do, with time moving fastest.
  algebra::Band zeros() const {
    return {age_.functions * time_.functions, 3 * time_.functions + 3};
  }

  Axis age_;
  Axis time_;
};

}  // namespace marzipan::spline
