#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace marzipan::median {

// The seven penalties, as indices.
enum Penalty : std::uint8_t {
  kAge,
  kMixed,
  kTime,
  kCohortBend,
  kCohortSize,
  kPeriodBend,
  kPeriodSize
};

inline constexpr std::array kPenalties{kAge,        kMixed,      kTime,      kCohortBend,
                                       kCohortSize, kPeriodBend, kPeriodSize};

using Penalties = std::array<double, kPenalties.size()>;

inline constexpr std::array<std::string_view, kPenalties.size()> kPenaltyNames{
    "lambda_xx",    "lambda_xt",     "lambda_tt",   "lambda_cohort",
    "theta_cohort", "lambda_period", "theta_period"};

}  // namespace marzipan::median
