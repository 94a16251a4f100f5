#pragma once

#include "smooth/adaptive/grain.hpp"
#include "smooth/adaptive/likelihood.hpp"

namespace marzipan::adaptive {

// An age profile, its change over the years, broad generations, and single cohorts.
Design design_for(const Blocks& blocks, Detail detail, const Grain& grain = {});

}  // namespace marzipan::adaptive
