#pragma once

// The spline methods that MARCIP1 is compared with; docs/methods.md defines them.

#include "smooth/method.hpp"

namespace marzipan::spline {

const Method& hyndman_ullah();
const Method& pspline();

}  // namespace marzipan::spline
