#pragma once

#include "smooth/adaptive/design.hpp"

namespace marzipan::adaptive {

// The term that depends on age alone.
void add_profile(Design& design);

}  // namespace marzipan::adaptive
