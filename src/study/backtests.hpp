#pragma once

#include "study/plan.hpp"

namespace marzipan::study {

// The cases and the tasks of a back-test. The sexes of a population are forecast together, and with
// `joint` all the populations.
void plan_backtest(const Study& study, const std::vector<Surface>& surfaces, Plan& plan);

}  // namespace marzipan::study
