#pragma once

#include "smooth/adaptive/design.hpp"

namespace marzipan::adaptive {

// A coarse design has half the waves, and no cohorts.
enum class Detail { full, coarse };

// An age profile, its change over the years, broad generations, and single cohorts.
Design design_for(const Grid& grid, Detail detail);

}  // namespace marzipan::adaptive
