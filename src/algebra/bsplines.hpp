#pragma once

#include <array>
#include <span>
#include <vector>

namespace marzipan::algebra {

// A basis of B-splines. Beyond either end, the end's polynomial piece goes on.
class BSplines {
 public:
  static constexpr int kHighestOrder = 4;

  // The functions that are not zero at a point: `order` of them, from number `first`.
  struct Values {
    int first = 0;
    std::array<double, kHighestOrder> values{};
  };

  // Order 2 is linear and 4 is cubic. `breaks` rise, and include both ends.
  static BSplines clamped(std::span<const double> breaks, int order);

  // Cubic, with equal segments that go on past the ends, so that all the functions have one shape.
  static BSplines uniform(double low, double high, int segments);

  int order() const { return order_; }
  int size() const { return static_cast<int>(knots_.size()) - order_; }

  Values at(double x, int derivative = 0) const;
  double sum_at(std::span<const double> coefficients, double x, int derivative = 0) const;

 private:
  BSplines(std::vector<double> knots, int order) : knots_(std::move(knots)), order_(order) {}

  std::vector<double> knots_;
  int order_;
};

}  // namespace marzipan::algebra
