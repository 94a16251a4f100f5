#pragma once

// What the terms are made of.

#include <algorithm>
#include <cmath>

#include "smooth/adaptive/design.hpp"

namespace marzipan::adaptive {

inline int knots_over(int span, double spacing) {
  return static_cast<int>(std::ceil(span / spacing)) + 1;
}

// Straight between equally spaced knots, at `offset` of `span`.
inline Sum between_knots(int first_unknown, int knots, int offset, int span) {
  if (knots == 1) return {{first_unknown, 1}};
  const double place = 1.0 * offset * (knots - 1) / span;
  const int left = std::min(static_cast<int>(place), knots - 2);
  return {{first_unknown + left, left + 1 - place}, {first_unknown + left + 1, place - left}};
}

// A curve over `span` years, with knots about `spacing` apart: a cubic B-spline, or straight
// pieces.
struct Curve {
  Curve(int span, double spacing, bool is_cubic)
      : span(span), knots(knots_over(span, spacing)), is_cubic(is_cubic && knots > 1) {}

  int unknowns() const { return knots + (is_cubic ? 2 : 0); }

  Sum at(int first_unknown, int offset) const {
    Sum straight = between_knots(first_unknown, knots, offset, span);
    if (!is_cubic) return straight;
    const auto outer = [](double near) { return near * near * near / 6; };
    const auto inner = [](double far) { return 2.0 / 3 - far * far + far * far * far / 2; };
    const auto [left, rest] = straight[0];
    const double share = straight[1].value;
    return {{left, outer(rest)},
            {left + 1, inner(share)},
            {left + 2, inner(rest)},
            {left + 3, outer(share)}};
  }

  int span;
  int knots;
  bool is_cubic;
};

// The steps of a stationary autoregression: r(k) - m r(k-1) has 1 - m^2 of the variance of r.
inline void add_autoregression(Design& design, int first, int count, double memory, Step step) {
  design.add_step({{first, 1}}, step);
  step.scale = 1 - memory * memory;
  for (int next = first + 1; next < first + count; ++next)
    design.add_step({{next - 1, -memory}, {next, 1}}, step);
}

}  // namespace marzipan::adaptive
