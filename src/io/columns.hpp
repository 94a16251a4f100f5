#pragma once

#include <string>
#include <vector>

#include "io/results.hpp"

namespace marzipan::io {

// A real number for each cell of a result: a column in CSV, and an array of that name in HDF5.
struct Column {
  std::string name;
  std::vector<double> values;
};

std::vector<Column> columns_of(const SmoothResult& result);
std::vector<Column> columns_of(const ValidationResult& result);
std::vector<Column> columns_of(const Truth& truth);

}  // namespace marzipan::io
