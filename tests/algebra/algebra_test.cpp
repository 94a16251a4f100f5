#include <Eigen/Cholesky>

#include "algebra/band.hpp"
#include "algebra/bsplines.hpp"
#include "algebra/nonnegative.hpp"
#include "support/numbers.hpp"

namespace marzipan::testing {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

MatrixXd random_matrix(int rows, int columns, Random& random) {
  MatrixXd matrix(rows, columns);
  for (double& entry : matrix.reshaped()) entry = random.uniform(-1, 1);
  return matrix;
}

TEST_CASE(
    "B-splines of every order give back a straight line and its slope, beyond their ends too") {
  const std::vector breaks{1.0, 1.5, 4.0, 4.25, 9.0};
  for (int order = 2; order <= 4; ++order) {
    const auto splines = algebra::BSplines::clamped(breaks, order);
    std::vector<double> means(splines.size());  // of each function's inner knots
    for (int k = 0; k < splines.size(); ++k) {
      for (int j = 1; j < order; ++j)
        means[k] += breaks[std::clamp(k + j - order + 1, 0, 4)] / (order - 1);
    }
    for (const double x : {0.0, 1.0, 1.2, 4.0, 7.7, 9.0, 12.0}) {
      CHECK(splines.sum_at(means, x) == doctest::Approx(x));
      CHECK(splines.sum_at(means, x, 1) == doctest::Approx(1));
      CHECK(splines.sum_at(means, x, 2) == doctest::Approx(0));
    }
  }
}

TEST_CASE("a band matrix multiplies, solves and inverts as a dense one does") {
  Random random(1);
  for (const auto& [size, width] : {std::pair{1, 0}, {9, 2}, {6, 8}}) {
    algebra::Band band(size, width);
    MatrixXd dense = MatrixXd::Zero(size, size);
    for (int j = 0; j < size; ++j) {
      for (int i = j; i < std::min(size, j + width + 1); ++i)
        dense(i, j) = dense(j, i) = band(i, j) = random.uniform(-1, 1) + (i == j ? 9 : 0);
    }
    const VectorXd x = random_matrix(size, 1, random);
    const algebra::BandCholesky factor(band);
    CHECK((band * x).isApprox(dense * x));
    CHECK(factor.solve(dense * x).isApprox(x));
    CHECK(factor.inverse().trace_with(band) == doctest::Approx(size));
    CHECK(factor.inverse()(0, 0) == doctest::Approx(dense.llt().solve(VectorXd::Unit(size, 0))[0]));
  }
}

TEST_CASE("non-negative least squares meets the conditions of an optimum, whatever the rank") {
  Random random(2);
  for (int trial = 0; trial < 30; ++trial) {
    const MatrixXd a = random_matrix(8, 3 + trial / 2, random);
    const VectorXd b = random_matrix(8, 1, random);
    const VectorXd x = algebra::nonnegative_least_squares(a, b);
    const VectorXd pull = a.transpose() * (b - a * x);
    CHECK(x.minCoeff() >= 0);
    CHECK(pull.maxCoeff() < 1e-9);
    CHECK(std::abs(pull.dot(x)) < 1e-9);
  }
}

}  // namespace
}  // namespace marzipan::testing
