#pragma once

#include <array>
#include <string>
#include <vector>

#include "io/results.hpp"

namespace marzipan::io {

// A real number for each cell of a result: a column in CSV, and an array of that name in HDF5.
struct Column {
  std::string name;
  std::vector<double> values;
};

// The columns of a fit's intervals are these, with _lower and _upper.
inline constexpr std::array<std::pair<const char*, Interval Fit::*>, 3> kIntervals{
    {{"log", &Fit::log_interval},
     {"cohort", &Fit::cohort_interval},
     {"period", &Fit::period_interval}}};

std::vector<Column> columns_of(const SmoothResult& result);
std::vector<Column> columns_of(const ValidationResult& result);
std::vector<Column> columns_of(const Truth& truth);

}  // namespace marzipan::io
