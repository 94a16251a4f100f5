#pragma once

// The rates that life tables are made of, from data, a fit or a graduation; and the rate that a fit
// keeps for the open age group, which is no single age and so is not smoothed.

#include "lifetable/life_table.hpp"

namespace marzipan::lifetable {

// The column of a fit that has the open group's rate, on the row of the last age before it.
inline constexpr const char* kOpenRate = "open_rate";

// The column of data that has the other sex's deaths, by which the HMD too starts the old ages.
inline constexpr const char* kOtherSexDeaths = "other_sex_deaths";

struct Rates {
  Surface surface;                            // with any open group as its last age
  std::vector<Origin> origin = {};            // by cell; empty if all are observed
  std::vector<double> other_sex_deaths = {};  // by cell, or empty
};

enum class Which { observed, fitted, smooth };

// A part that is no fit has only its observed rates. Throws InputError if it has no smooth part.
Rates rates_of(const Part& part, Which which);

// For each year of `data`, from the fitted rates of the age before the open group.
std::vector<double> open_group_rates(const Surface& data, std::span<const double> edge);

}  // namespace marzipan::lifetable
