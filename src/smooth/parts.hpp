#pragma once

// A fit and a cross-validation as parts of a dataset. A column or an attribute that is added here
// reaches CSV, HDF5 and JSON.

#include "marzipan/cross_validate.hpp"
#include "marzipan/dataset.hpp"

namespace marzipan {

Part part_of(Surface surface, const Fit& fit, const Settings& settings);
Part part_of(Surface surface, const Validation& validation, const Folds& folds, Tuning tuning,
             const Settings& settings);

// The cells of a fit, its three parts and its ridges; not how it was made.
Fit surfaces_of(const Part& part);

}  // namespace marzipan
