#pragma once

// Kannisto's curve for the old ages: logit m = level + slope (age - 80), at exact ages.

#include "lifetable/life_table.hpp"

namespace marzipan::lifetable {

// An open group's rate is trusted as if the curve's own had so many deaths behind it.
inline constexpr double kCurveDeaths = 10;

class Kannisto {
 public:
  // By Poisson likelihood, with a slope of 0 or more. Where the slope's standard error is above
  // `vague`, the usual slope is heeded too. Nothing, if there are no deaths.
  static std::optional<Kannisto> fitted_to(std::span<const AgeRate> counts, double vague);

  // Of the usual slope, with this rate in the year of age that starts at `age`.
  static Kannisto through(int age, double rate);

  // With its errors.
  AgeRate at(Range ages) const;

  // The rate that a census would find for everyone of this age or more.
  double group_rate(int age) const;

  // Raised or lowered to have that group rate, whose log has this standard error.
  Kannisto with_group_rate(int age, double rate, double error) const;

 private:
  double rate_at(double age) const;
  double log_likelihood(std::span<const AgeRate> counts) const;
  bool improve(std::span<const AgeRate> counts, double slope_precision);

  double level_ = 0;
  double slope_ = 0;

  // The level at the age `centre_`, and the slope, have independent errors.
  double centre_ = 0;
  double level_error_ = 0;
  double slope_error_ = 0;
  double group_error_ = 0;
};

}  // namespace marzipan::lifetable
