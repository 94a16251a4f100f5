#pragma once

// smooth() and cross_validate() for several surfaces, over the ranks and threads of an execution.
// Both are collective, give every rank all the results, and put the surface's name before each
// stage.

#include <vector>

#include "core/execution.hpp"
#include "marzipan/cross_validate.hpp"

namespace marzipan::validate {

std::vector<Fit> smooth_all(const std::vector<Surface>& surfaces, const Settings& settings,
                            const Execution& execution);

std::vector<Validation> validate_all(const std::vector<Surface>& surfaces,
                                     const std::vector<Folds>& folds, const Settings& settings,
                                     Tuning tuning, const Execution& execution);

}  // namespace marzipan::validate
