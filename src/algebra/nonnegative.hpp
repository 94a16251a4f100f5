#pragma once

#include <Eigen/Core>

namespace marzipan::algebra {

// The x >= 0 that makes |A x - b| least, by Lawson and Hanson's active set. A may lack full rank.
Eigen::VectorXd nonnegative_least_squares(const Eigen::MatrixXd& a, const Eigen::VectorXd& b);

}  // namespace marzipan::algebra
