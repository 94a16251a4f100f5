#pragma once

#include "smooth/method.hpp"
#include "solve/problem.hpp"

namespace marzipan::median {

// Whether the settings leave a penalty or a list of ridges to be chosen from the data.
bool leaves_a_choice(const Settings& settings);

// Tunes the surface, screens for ridges, and tunes everything together. `l1` is the case in which
// both lists of ridges are fixed as empty.
Choice choose(const Observations& cells, const Settings& settings, solve::Loss loss,
              const Execution& execution);

}  // namespace marzipan::median
