#include "algebra/band.hpp"

#include <utility>

namespace marzipan::algebra {

using Eigen::Index;
using Eigen::VectorXd;

VectorXd Band::operator*(const VectorXd& x) const {
  VectorXd product = columns_.row(0).transpose().cwiseProduct(x);
  for (Index j = 0; j < size(); ++j) {
    const auto under = below(j);
    product[j] += under.dot(x.segment(j + 1, under.size()));
    product.segment(j + 1, under.size()) += x[j] * under;
  }
  return product;
}

double Band::trace_with(const Band& other) const {
  return 2 * columns_.cwiseProduct(other.columns_).sum() -
         columns_.row(0).dot(other.columns_.row(0));
}

BandCholesky::BandCholesky(Band matrix) : factor_(std::move(matrix)) {
  Eigen::MatrixXd& columns = factor_.columns_;
  const VectorXd least = 1e-14 * columns.row(0);
  for (Index j = 0; j < factor_.size(); ++j) {
    const double over_pivot = columns(0, j) > least[j] ? 1 / columns(0, j) : 0;
    const auto under = factor_.below(j);
    for (Index k = 0; k < under.size(); ++k) {
      columns.col(j + 1 + k).head(under.size() - k) -=
          under[k] * over_pivot * under.tail(under.size() - k);
    }
    columns.col(j) *= over_pivot;
    columns(0, j) = over_pivot;
  }
}

VectorXd BandCholesky::solve(VectorXd right) const {
  for (Index j = 0; j < right.size(); ++j)
    right.segment(j + 1, factor_.below(j).size()) -= right[j] * factor_.below(j);
  for (Index j = right.size() - 1; j >= 0; --j) {
    right[j] = right[j] * factor_(j, j) -
               factor_.below(j).dot(right.segment(j + 1, factor_.below(j).size()));
  }
  return right;
}

double BandCholesky::log_determinant() const {
  return -factor_.columns_.row(0).array().log().sum();
}

// From the last column back: Z(below, j) = -Z(below, below) L(below, j).
Band BandCholesky::inverse() const {
  Band inverse(factor_.size(), factor_.width());
  for (Index j = factor_.size() - 1; j >= 0; --j) {
    const auto l = factor_.below(j);
    auto z = inverse.columns_.col(j).segment(1, l.size());
    for (Index k = 0; k < l.size(); ++k) {
      const Index rest = l.size() - k;
      const auto column = inverse.columns_.col(j + 1 + k).head(rest);
      z.tail(rest) -= l[k] * column;
      z[k] -= column.tail(rest - 1).dot(l.tail(rest - 1));
    }
    inverse(j, j) = factor_(j, j) - z.dot(l);
  }
  return inverse;
}

}  // namespace marzipan::algebra
