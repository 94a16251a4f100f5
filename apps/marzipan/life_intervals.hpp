// Intervals for the expectation of life, from draws of an adaptive fit's posterior.
#pragma once

#include <filesystem>

#include "graduate/life_tables.hpp"
#include "marzipan/smooth.hpp"

namespace marzipan::cli {

// The ages of a surface, by the years or cohorts that have a table.
Grid grid_of(const Surface& surface, const graduate::LifeTables& tables);

// For each of `surfaces`, which are windows of the input `file`, a 95% interval at each cell of its
// grid_of(). They are empty unless the file is an HDF5 fit with intervals.
std::vector<Interval> expectancy_intervals(const std::filesystem::path& file,
                                           const std::vector<Surface>& surfaces,
                                           const std::vector<graduate::LifeOptions>& options,
                                           std::uint64_t seed);

}  // namespace marzipan::cli
