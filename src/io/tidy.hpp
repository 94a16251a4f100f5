#pragma once

// The rows and columns of a dataset, as its CSV and its data frames have them.

#include <functional>

#include "marzipan/dataset.hpp"

namespace marzipan::io {

// Columns with a value for each row. Text is a column with labels.
using Tidy = std::vector<Column>;

// Hands over the rows of each part in turn. All have the same columns, but labels of their own.
void tidy_parts(const Dataset& dataset, const std::function<void(const Tidy&)>& take);

}  // namespace marzipan::io
