#pragma once

#include "marzipan/dataset.hpp"

namespace marzipan::engine {

// Gives a fit of the closed ages the column open_rate. If `data` ends in an open group, its rate
// goes there; or, `as_row`, the fit gains that age, with no effects.
void keep_open_group(const Surface& data, bool as_row, Part& fit);

}  // namespace marzipan::engine
