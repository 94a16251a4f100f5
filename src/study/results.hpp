#pragma once

// From the records of tasks to scores.

#include <optional>
#include <vector>

#include "core/scores.hpp"
#include "study/record.hpp"

namespace marzipan::study {

// Nothing, unless every task has a record.
std::optional<StudyResult> gather(const Plan& plan, const Records& records);

}  // namespace marzipan::study
