#include "smooth/spline/tensor_basis.hpp"

#include <algorithm>

namespace marzipan::spline {

using algebra::Band;
using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

// A segment for every five points, on a range widened by 1%, as MortalitySmooth documents.
TensorBasis::Axis::Axis(Range range) {
  const double margin = 0.01 * std::max(range.last - range.first, 1);
  const auto splines = algebra::BSplines::uniform(range.first - margin, range.last + margin,
                                                  std::max(range.size() / 5, 1));
  functions = splines.size();
  dense.setZero(range.size(), functions);
  for (int i = 0; i < range.size(); ++i) {
    const auto& [first, values] = points.emplace_back(splines.at(range.first + i));
    dense.row(i).segment<4>(first) = Eigen::RowVector4d(values.data());
  }
}

TensorBasis::TensorBasis(const Grid& grid) : age_(grid.ages), time_(grid.years) {}

VectorXd TensorBasis::surface(const VectorXd& coefficients) const {
  const MatrixXd cells =
      time_.dense * coefficients.reshaped(time_.functions, age_.functions) * age_.dense.transpose();
  return cells.reshaped();
}

VectorXd TensorBasis::transposed(const VectorXd& cells) const {
  const MatrixXd sums =
      time_.dense.transpose() * cells.reshaped(time_.dense.rows(), age_.dense.rows()) * age_.dense;
  return sums.reshaped();
}

Band TensorBasis::information(const VectorXd& weights) const {
  Band whole = zeros();
  const Index count = time_.functions;
  const double* weight = weights.data();
  MatrixXd one_age(count, count);
  for (const auto& [first_age, by_age] : age_.points) {
    one_age.setZero();
    for (const auto& [first, by_time] : time_.points) {
      const Eigen::Vector4d values(by_time.data());
      one_age.block<4, 4>(first, first) += *weight++ * values * values.transpose();
    }
    for (int a = 0; a < 4; ++a) {
      for (int b = 0; b <= a; ++b) {
        for (Index j = 0; j < count; ++j) {
          for (Index i = a == b ? j : std::max<Index>(j - 3, 0); i < std::min(j + 4, count); ++i) {
            whole((first_age + a) * count + i, (first_age + b) * count + j) +=
                by_age[a] * by_age[b] * one_age(i, j);
          }
        }
      }
    }
  }
  return whole;
}

Band TensorBasis::penalty(double along_age, double along_time) const {
  Band whole = zeros();
  const auto add = [&](Index first, Index stride, double lambda) {
    constexpr std::array kDifference{1, -2, 1};
    for (int a = 0; a < 3; ++a) {
      for (int b = 0; b <= a; ++b)
        whole(first + a * stride, first + b * stride) += lambda * kDifference[a] * kDifference[b];
    }
  };
  for (Index k = 0; k < whole.size(); ++k) {
    if (k + 2 * time_.functions < whole.size()) add(k, time_.functions, along_age);
    if (k % time_.functions + 2 < time_.functions) add(k, 1, along_time);
  }
  return whole;
}

}  // namespace marzipan::spline
