#include "graduate/curve.hpp"

#include <fmt/format.h>

#include <Eigen/QR>
#include <algorithm>
#include <boost/math/tools/minima.hpp>

#include "marzipan/error.hpp"
#include "solve/solver.hpp"

namespace marzipan::graduation {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

// The L1 solver squares the design's condition, so it is given orthonormal columns.
VectorXd regress(const MatrixXd& design, const VectorXd& y, const VectorXd& weights, int power) {
  const Eigen::HouseholderQR<MatrixXd> factors(weights.asDiagonal() * design);
  const VectorXd target = weights.cwiseProduct(y);
  if (power == 2) return factors.solve(target);

  const MatrixXd columns =
      factors.householderQ() * MatrixXd::Identity(design.rows(), design.cols());
  solve::Rows rows{.unknowns = static_cast<int>(design.cols())};
  for (const auto& row : columns.rowwise()) {
    std::vector<solve::Term> terms(rows.unknowns);
    for (int k = 0; k < rows.unknowns; ++k) terms[k] = {k, row[k]};
    rows.add(terms);
  }
  const std::vector ones(y.size(), 1.0);
  const solve::Problem problem{
      {target.begin(), target.end()}, ones, ones, std::vector(rows.unknowns, 0.0)};
  const solve::Solution solution = solve::make_solver(rows, {})->solve_one(problem, {.gap = 1e-10});
  if (!(solution.gap < 1e-6))
    throw std::runtime_error("the L1 fit did not converge; try another [[estimator]] or [[curve]]");
  return factors.solve(columns * Eigen::Map<const VectorXd>(solution.z.data(), rows.unknowns));
}

}  // namespace

CurveFitter::CurveFitter(const Table& table, Shape shape, int flat_until)
    : shape_(shape),
      ages_(Eigen::ArrayXd::LinSpaced(table.size(), table.age(0), table.age(table.size() - 1))
                .max(flat_until)) {
  table.require_ages(parameters() + 2);
  const auto past =
      std::ranges::count_if(table.observed(), [&](int i) { return table.age(i) >= flat_until; });
  if (past < parameters()) {
    throw InputError(
        fmt::format("this curve needs rates at {} ages or more from age {}, and there are {}; "
                    "lower [[flat_until]]",
                    parameters(), flat_until, past));
  }
}

int CurveFitter::parameters() const {
  return shape_ == Shape::line ? 2 : shape_ == Shape::cubic ? 4 : 3;
}

MatrixXd CurveFitter::powers() const {
  MatrixXd design(ages_.size(), parameters());
  for (int k = 0; k < parameters(); ++k) design.col(k) = ages_.pow(k);
  return design;
}

Curve CurveFitter::fit(const VectorXd& y, const VectorXd& weights, int power) const {
  if (shape_ == Shape::exponential) return fit_exponential(y, weights, power);
  const MatrixXd design = powers();
  const VectorXd coefficients = regress(design, y, weights, power);
  Curve curve{design * coefficients, {}};
  for (int k = 0; k < parameters(); ++k)
    curve.parameters[std::string(1, "abcd"[k])] = coefficients[k];
  return curve;
}

// For any one b the rest is linear, so only b is searched: along a grid, and then by Brent's
// method.
Curve CurveFitter::fit_exponential(const VectorXd& y, const VectorXd& weights, int power) const {
  constexpr int kSteps = 40;
  const double oldest = ages_.maxCoeff();
  const double step = 0.5 / (oldest - ages_.minCoeff());
  const auto curve_at = [&](double b) {
    MatrixXd design(ages_.size(), 2);
    design << VectorXd::Ones(ages_.size()), (b * (ages_ - oldest)).exp();
    const VectorXd coefficients = regress(design, y, weights, power);
    return Curve{
        design * coefficients,
        {{"c", coefficients[0]}, {"a", coefficients[1] * std::exp(-b * oldest)}, {"b", b}}};
  };
  const auto loss = [&](double b) {
    return weights.cwiseProduct(y - curve_at(b).values).array().abs().pow(power).sum();
  };
  std::pair best{std::numeric_limits<double>::infinity(), 0.0};
  for (int k = -kSteps; k < kSteps; ++k)
    best = std::min(best, {loss((k + 0.5) * step), (k + 0.5) * step});
  if (std::abs(best.second) > (kSteps - 1) * step)
    throw std::runtime_error(
        "the exponential did not converge, but grows ever steeper; try another [[curve]]");
  return curve_at(boost::math::tools::brent_find_minima(loss, best.second - 0.99 * step,
                                                        best.second + 0.99 * step, 26)
                      .first);
}

}  // namespace marzipan::graduation
