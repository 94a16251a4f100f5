#include "graduate/l1_path.hpp"

#include <Eigen/LU>
#include <numeric>
#include <stdexcept>

#include "core/cancel.hpp"

namespace marzipan::graduation {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr double kNever = std::numeric_limits<double>::infinity();

// The first rows are the ages, and the rest are the differences.
class Simplex {
 public:
  // A row that is to be let go, to the side of `sign`.
  struct Release {
    double lambda = kNever;
    int place = 0;
    int sign = 0;
  };

  Simplex(const Series& series, int order, double theta)
      : series_(series),
        theta_(theta),
        rows_(MatrixXd::Identity(2 * series.size() - order, series.size())),
        target_(VectorXd::Zero(rows_.rows())),
        basis_(Eigen::VectorXi::LinSpaced(series.size(), 0, series.size() - 1)) {
    const std::vector<double> difference = difference_of(order);
    for (int i = 0; i + order < series.size(); ++i) {
      for (int k = 0; k <= order; ++k) rows_(series.size() + i, i + k) = difference[k];
    }
    for (int i = 0; i < series.size(); ++i) target_[i] = series.values[i];
    settle();
    for (int row = 0; row < rows_.rows(); ++row)
      signs_.push_back(row < series.size() ? 0 : residuals_[row] < 0 ? -1 : 1);
  }

  std::vector<double> values() const { return {values_.begin(), values_.end()}; }

  // Of ties, the lowest row goes first, so that the method cannot cycle.
  Release next_release(double lambda) const {
    Eigen::MatrixX2d outside(rows_.rows(), 2);
    for (int row = 0; row < rows_.rows(); ++row)
      outside.row(row) = signs_[row] * cost(row, signs_[row]);
    const Eigen::MatrixX2d pull = -rows_.transpose() * outside;
    const Eigen::MatrixX2d dual = factor_.transpose().solve(pull);
    Release first;
    for (int place = 0; place < basis_.size(); ++place) {
      for (const int sign : {-1, 1}) {
        const Eigen::RowVector2d excess = sign * dual.row(place) - cost(basis_[place], sign);
        if (excess[1] <= 1e-8) continue;
        const double when = std::max(-excess[0] / excess[1], lambda);
        if (when < first.lambda || (when == first.lambda && basis_[place] < basis_[first.place]))
          first = {when, place, sign};
      }
    }
    return first;
  }

  void pivot(const Release& release) {
    const VectorXd change =
        release.sign * rows_ * factor_.solve(VectorXd::Unit(basis_.size(), release.place));
    const double least_change = 1e-10 * change.cwiseAbs().maxCoeff();
    double nearest = kNever;
    int entering = -1;
    for (int row = 0; row < rows_.rows(); ++row) {
      if (signs_[row] * change[row] >= -least_change) continue;
      const double distance = std::max(-residuals_[row] / change[row], 0.0);
      if (distance >= nearest) continue;
      nearest = distance;
      entering = row;
    }
    if (entering < 0)
      throw std::runtime_error("rounding has broken the path over lambda; try a lower [[order]]");
    signs_[basis_[release.place]] = release.sign;
    signs_[entering] = 0;
    basis_[release.place] = entering;
    settle();
  }

 private:
  // A constant, and a multiple of lambda.
  Eigen::RowVector2d cost(int row, int sign) const {
    if (row >= series_.size()) return {0, 1};
    return {2 * series_.weights[row] * (sign > 0 ? theta_ : 1 - theta_), 0};
  }

  void settle() {
    factor_.compute(rows_(basis_, Eigen::indexing::all));
    values_ = factor_.solve(VectorXd(target_(basis_)));
    for (const int row : basis_) {
      if (row < series_.size()) values_[row] = target_[row];  // to the last digit
    }
    residuals_ = target_ - rows_ * values_;
  }

  const Series& series_;
  double theta_;
  MatrixXd rows_;
  VectorXd target_;
  Eigen::VectorXi basis_;   // the rows that have no residual
  std::vector<int> signs_;  // of the others' residuals; 0 for those
  Eigen::PartialPivLU<MatrixXd> factor_;
  VectorXd values_;
  VectorXd residuals_;
};

}  // namespace

std::vector<Vertex> l1_path(const Series& series, int order, double theta) {
  Simplex simplex(series, order, theta);
  std::vector<Vertex> path;
  double lambda = 0;
  for (int pivots = 0; pivots < 200 * series.size(); ++pivots) {
    stop_if_cancelled();
    const Simplex::Release release = simplex.next_release(lambda);
    if (release.lambda > lambda * (1 + 1e-11) + 1e-15)
      path.push_back({path.empty() ? 0 : lambda, simplex.values()});
    if (release.lambda == kNever) return path;
    lambda = release.lambda;
    simplex.pivot(release);
  }
  throw std::runtime_error("the path over lambda did not end; try a lower [[order]]");
}

}  // namespace marzipan::graduation
