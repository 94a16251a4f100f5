#include "algebra/nonnegative.hpp"

#include <Eigen/QR>
#include <vector>

namespace marzipan::algebra {
namespace {

using Eigen::Index;
using Eigen::VectorXd;

// Moves x towards the best point with these entries free, and fixes at 0 any that gets there first.
void descend(const Eigen::MatrixXd& a, const VectorXd& b, std::vector<Index>& free, VectorXd& x) {
  while (!free.empty()) {
    const Eigen::Map<const Eigen::ArrayX<Index>> places(free.data(), std::ssize(free));
    const VectorXd from = x(places);
    const VectorXd to = Eigen::MatrixXd(a(Eigen::indexing::all, places)).householderQr().solve(b);
    Index blocked = -1;
    double step = 1;
    for (Index k = 0; k < to.size(); ++k) {
      if (to[k] >= 0 || from[k] / (from[k] - to[k]) >= step) continue;
      step = from[k] / (from[k] - to[k]);
      blocked = k;
    }
    x(places) = from + step * (to - from);
    if (blocked < 0) return;
    x[free[blocked]] = 0;
    free.erase(free.begin() + blocked);
  }
}

}  // namespace

VectorXd nonnegative_least_squares(const Eigen::MatrixXd& a, const VectorXd& b) {
  VectorXd x = VectorXd::Zero(a.cols());
  const Eigen::ArrayXd lengths = a.colwise().norm().transpose().array() + 1e-300;
  std::vector<Index> free;
  for (Index round = 0; round < 10 * a.cols(); ++round) {
    Eigen::ArrayXd pull = (a.transpose() * (b - a * x)).array() / lengths;
    for (const Index k : free) pull[k] = 0;
    Index strongest = 0;
    if (pull.maxCoeff(&strongest) <= 1e-11 * b.norm()) break;
    free.push_back(strongest);
    descend(a, b, free, x);
  }
  return x;
}

}  // namespace marzipan::algebra
