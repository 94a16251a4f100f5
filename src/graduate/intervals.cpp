#include "graduate/intervals.hpp"

#include <Eigen/QR>
#include <cmath>

namespace marzipan::graduation {

// The information is G'WG = R'R, where W holds the expected deaths; so the error at an age with the
// gradient g is the length of R'^-1 g. Parameters that the data leave open count as fixed.
std::vector<double> log_errors(const Table& table, const std::vector<double>& rates,
                               const Eigen::MatrixXd& gradient) {
  Eigen::MatrixXd weighted = Eigen::MatrixXd::Zero(gradient.rows(), gradient.cols());
  for (const int i : table.observed()) {
    if (rates[i] > 0) weighted.row(i) = std::sqrt(table.exposure[i] * rates[i]) * gradient.row(i);
  }
  const Eigen::VectorXd scale = weighted.colwise().norm().cwiseMax(1e-300).cwiseInverse();
  const Eigen::ColPivHouseholderQR<Eigen::MatrixXd> factors(weighted * scale.asDiagonal());
  const Eigen::Index rank = factors.rank();
  const Eigen::MatrixXd ordered = gradient * scale.asDiagonal() * factors.colsPermutation();
  const Eigen::MatrixXd root = factors.matrixR().topLeftCorner(rank, rank).transpose();
  const Eigen::MatrixXd solved =
      root.triangularView<Eigen::Lower>().solve(ordered.leftCols(rank).transpose());
  const Eigen::VectorXd errors = solved.colwise().norm();
  return {errors.begin(), errors.end()};
}

}  // namespace marzipan::graduation
