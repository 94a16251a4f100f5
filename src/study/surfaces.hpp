#pragma once

// smooth() and cross_validate() for several surfaces, over the ranks and threads of a context. Both
// are collective, give every rank all the results, and put the surface's name before each stage.

#include <vector>

#include "core/context.hpp"
#include "marzipan/cross_validate.hpp"

namespace marzipan::study {

std::vector<Fit> smooth_all(const std::vector<Surface>& surfaces, const Settings& settings,
                            const Context& context);

std::vector<Validation> validate_all(const std::vector<Surface>& surfaces,
                                     const std::vector<Folds>& folds, const Settings& settings,
                                     Tuning tuning, const Context& context);

}  // namespace marzipan::study
