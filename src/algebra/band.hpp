#pragma once

#include <Eigen/Core>

namespace marzipan::algebra {

// A symmetric matrix that is zero more than `width` places from its diagonal.
class Band {
 public:
  Band(Eigen::Index size, Eigen::Index width) : columns_(Eigen::MatrixXd::Zero(width + 1, size)) {}

  Eigen::Index size() const { return columns_.cols(); }
  Eigen::Index width() const { return columns_.rows() - 1; }

  // On or below the diagonal.
  double& operator()(Eigen::Index row, Eigen::Index column) {
    return columns_(row - column, column);
  }
  double operator()(Eigen::Index row, Eigen::Index column) const {
    return columns_(row - column, column);
  }

  void add(double multiple, const Band& other) { columns_ += multiple * other.columns_; }
  Eigen::VectorXd operator*(const Eigen::VectorXd& x) const;

  // The trace of their product.
  double trace_with(const Band& other) const;

 private:
  friend class BandCholesky;

  // What lies under the diagonal in one column.
  auto below(Eigen::Index column) const {
    return columns_.col(column).segment(1, std::min(width(), size() - 1 - column));
  }

  Eigen::MatrixXd columns_;
};

// L D L'. A pivot that rounding has wiped out is taken as infinite, so its unknown is left at 0.
class BandCholesky {
 public:
  explicit BandCholesky(Band matrix);

  Eigen::VectorXd solve(Eigen::VectorXd right) const;

  double log_determinant() const;

  // The part of the inverse that lies within the band, by Takahashi's recurrence.
  Band inverse() const;

 private:
  Band factor_;  // L, with 1/D on its diagonal
};

}  // namespace marzipan::algebra
