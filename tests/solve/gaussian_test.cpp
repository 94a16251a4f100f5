#include "solve/gaussian.hpp"

#include <Eigen/LU>

#include "solve/problems.hpp"

namespace marzipan::testing {
namespace {

TEST_CASE("selected inversion gives the variances that a dense inverse does") {
  Random random(1);
  for (const Shape& shape :
       {Shape{1, 1, 1}, Shape{37, 3, 9}, Shape{150, 12, 150}, Shape{301, 4, 15, true}}) {
    const solve::Rows rows = random_rows(shape, random);
    std::vector<double> precisions(rows.size());
    Eigen::MatrixXd dense = Eigen::MatrixXd::Zero(rows.size(), rows.unknowns);
    for (int row = 0; row < rows.size(); ++row) {
      precisions[row] = random.uniform(0.1, 3);
      for (const solve::Term& term : rows[row]) dense(row, term.unknown) = term.value;
    }
    const Eigen::Map<Eigen::VectorXd> q(precisions.data(), rows.size());
    const Eigen::MatrixXd covariance = (dense.transpose() * q.asDiagonal() * dense).inverse();
    solve::Gaussian gaussian(rows);
    CHECK(gaussian.factor(precisions, precisions).back() ==
          doctest::Approx((covariance * (dense.transpose() * q)).tail(1)[0]));
    const std::vector<double> variances = gaussian.row_variances();
    for (int row = 0; row < rows.size(); ++row) {
      const double expected = dense.row(row).dot(covariance * dense.row(row).transpose());
      CHECK(variances[row] == near(expected, 1e-10));
      CHECK(gaussian.variance(rows[row]) == near(expected, 1e-10));
    }
  }
}

}  // namespace
}  // namespace marzipan::testing
