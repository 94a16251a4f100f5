#include "tune/descent.hpp"

#include <Eigen/Dense>
#include <algorithm>
#include <cmath>

namespace marzipan::tune {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

// About what the log of a cross-validation score has, by the log of a penalty.
constexpr double kUsualCurvature = 0.01;
constexpr double kUsualEvaluations = 8;

VectorXd as_vector(const Point& point) { return VectorXd::Map(point.data(), std::ssize(point)); }
Point as_point(const VectorXd& vector) { return {vector.begin(), vector.end()}; }

// A point, with the logarithm of its score and the gradient of that.
struct Visit {
  VectorXd point;
  double height;
  VectorXd gradient;
};

Visit visit(const Differentiate& differentiate, const Point& point) {
  const auto [score, gradient] = differentiate(point);
  const VectorXd relative = as_vector(gradient) / score;
  if (!(score > 0) || !std::isfinite(score) || !relative.allFinite())
    return {as_vector(point), score == 0 ? -HUGE_VAL : HUGE_VAL, VectorXd::Zero(relative.size())};
  return {as_vector(point), std::log(score), relative};
}

// The allowed step, at most `reach` along any axis, that minimises the quadratic model. Hildreth's
// method raises or lowers each limit's multiplier in turn.
VectorXd best_step(const Visit& from, const MatrixXd& curvature, const std::vector<Limit>& limits,
                   double reach) {
  const Eigen::Index axes = from.point.size();
  MatrixXd normals(axes, 2 * axes + std::ssize(limits));
  VectorXd room = VectorXd::Constant(normals.cols(), reach);
  normals.leftCols(2 * axes) << MatrixXd::Identity(axes, axes), -MatrixXd::Identity(axes, axes);
  for (Eigen::Index k = 2 * axes; const auto& [normal, most] : limits) {
    normals.col(k) = as_vector(normal);
    room[k] = std::max(most - normals.col(k).dot(from.point), 0.0);
    ++k;
  }
  const Eigen::LLT<MatrixXd> factor(curvature);
  const MatrixXd pushes = factor.solve(normals);
  VectorXd step = -factor.solve(from.gradient);
  VectorXd multipliers = VectorXd::Zero(normals.cols());
  constexpr int kMostSweeps = 2000;
  double moved = 1;
  for (int sweep = 0; sweep < kMostSweeps && moved > 1e-10; ++sweep) {
    moved = 0;
    for (Eigen::Index k = 0; k < normals.cols(); ++k) {
      const double scale = normals.col(k).dot(pushes.col(k));
      const double change = std::max((normals.col(k).dot(step) - room[k]) / scale, -multipliers[k]);
      multipliers[k] += change;
      step -= change * pushes.col(k);
      moved = std::max(moved, std::abs(change * scale));
    }
  }
  return step;
}

// Powell's damping keeps the curvature positive where the score's own is not.
void learn(MatrixXd& curvature, const VectorXd& step, VectorXd turn) {
  const VectorXd expected = curvature * step;
  const double along = step.dot(expected);
  if (const double seen = step.dot(turn); seen < 0.2 * along) {
    const double share = 0.8 * along / (along - seen);
    turn = share * turn + (1 - share) * expected;
  }
  curvature += turn * turn.transpose() / step.dot(turn) - expected * expected.transpose() / along;
}

}  // namespace

Minimum descend(const Differentiate& differentiate, const Descent& descent) {
  Minimum minimum;
  const auto evaluate = [&](const Point& point) {
    Visit found = visit(differentiate, point);
    const double done = ++minimum.evaluations;
    descent.progress(done / std::max(kUsualEvaluations, done + 2));
    return found;
  };
  Visit best = evaluate(descent.starts.front());
  for (std::size_t i = 1; i < descent.starts.size(); ++i) {
    if (Visit other = evaluate(descent.starts[i]); other.height < best.height)
      best = std::move(other);
  }

  const Eigen::Index axes = best.point.size();
  MatrixXd curvature = kUsualCurvature * MatrixXd::Identity(axes, axes);
  double reach = descent.reach;
  while (minimum.evaluations < descent.max_evaluations) {
    const VectorXd step = best_step(best, curvature, descent.limits, reach);
    const double promised = -step.dot(best.gradient + curvature * step / 2);
    minimum.converged = !(promised > descent.tolerance);
    if (minimum.converged) break;
    Visit next = evaluate(as_point(best.point + step));
    if (std::isfinite(next.height)) learn(curvature, step, next.gradient - best.gradient);
    const double kept = (best.height - next.height) / promised;
    const double length = step.lpNorm<Eigen::Infinity>();
    if (kept < 0.25) reach = length / 2;
    if (kept > 0.75) reach = std::min(std::max(reach, 2 * length), 2 * descent.reach);
    if (kept > 0) best = std::move(next);
  }
  minimum.point = as_point(best.point);
  minimum.score = std::exp(best.height);
  return minimum;
}

}  // namespace marzipan::tune
