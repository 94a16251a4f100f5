// The flags that say what to fit, and how.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "command.hpp"
#include "marzipan/settings.hpp"

namespace marzipan::cli {

inline constexpr std::uint64_t kDefaultSeed = 1;

// In the order in which --lambda, --cohort-penalty and --period-penalty take them.
inline constexpr std::array<std::string_view, 7> kPenaltyNames{
    "lambda_xx",    "lambda_xt",     "lambda_tt",   "lambda_cohort",
    "theta_cohort", "lambda_period", "theta_period"};

FlagGroup model_flags(Settings& settings);
Flag seed_flag(std::uint64_t& seed);
Flag threads_flag(int& threads);
FlagGroup computing_flags(Settings& settings, std::uint64_t& seed);

}  // namespace marzipan::cli
