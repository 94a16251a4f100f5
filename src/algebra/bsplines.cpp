#include "algebra/bsplines.hpp"

#include <algorithm>
#include <utility>

namespace marzipan::algebra {

BSplines BSplines::clamped(std::span<const double> breaks, int order) {
  std::vector<double> knots(order - 1, breaks.front());
  knots.insert(knots.end(), breaks.begin(), breaks.end());
  knots.insert(knots.end(), order - 1, breaks.back());
  return {std::move(knots), order};
}

BSplines BSplines::uniform(double low, double high, int segments) {
  std::vector<double> knots;
  for (int k = -3; k <= segments + 3; ++k) knots.push_back(low + (high - low) * k / segments);
  return {std::move(knots), 4};
}

// De Boor's recurrence raises the degree by one at a time; the last steps differentiate instead.
BSplines::Values BSplines::at(double x, int derivative) const {
  const auto above = std::upper_bound(knots_.begin() + order_, knots_.begin() + size(), x);
  const int piece = static_cast<int>(above - knots_.begin()) - 1;
  Values result{piece - order_ + 1, {derivative < order_ ? 1.0 : 0.0}};
  for (int degree = 1; degree < order_; ++degree) {
    const bool differentiates = degree >= order_ - derivative;
    double carried = 0;
    for (int k = 0; k < degree; ++k) {
      const double left = knots_[piece + 1 + k - degree];
      const double right = knots_[piece + 1 + k];
      const double share = result.values[k] / (right - left);
      result.values[k] = carried + share * (differentiates ? -degree : right - x);
      carried = share * (differentiates ? degree : x - left);
    }
    result.values[degree] = carried;
  }
  return result;
}

double BSplines::sum_at(std::span<const double> coefficients, double x, int derivative) const {
  const auto [first, values] = at(x, derivative);
  double sum = 0;
  for (int k = 0; k < order_; ++k) sum += values[k] * coefficients[first + k];
  return sum;
}

}  // namespace marzipan::algebra
