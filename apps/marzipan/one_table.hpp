// The input of `graduate` and `lifetable`: observed or fitted rates, with exposures rebuilt if so
// wished.
#pragma once

#include "input.hpp"

namespace marzipan::cli {

enum class ExposureRule { survivor_ratio, pooled, census };

std::string_view to_string(ExposureRule rule);

struct TableInput {
  InputOptions input;
  std::vector<ExposureRule> rules;
};

Flag exposure_flag(std::vector<ExposureRule>& rules);

// With the open age group, if `whole`.
Input load_observed(const TableInput& options, Default taken);

// The fitted rates, if the input is one file that has them.
Input load_rates(const TableInput& options);

// Runs `work`, and puts the surface's name before any failure.
void naming_failures(const Surface& surface, const std::function<void()>& work);

}  // namespace marzipan::cli
