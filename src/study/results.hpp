#pragma once

// From the records of tasks to scores.

#include <optional>
#include <vector>

#include "marzipan/dataset.hpp"
#include "study/record.hpp"

namespace marzipan::study {

// A part for each score. Nothing, unless every task has a record.
std::optional<Dataset> gather(const Plan& plan, const Records& records);

}  // namespace marzipan::study
