#pragma once

// L1 median smoothing and MARCIP1 (Dokumentov, Hyndman and Tickle); docs/methods.md defines them.

#include "smooth/method.hpp"

namespace marzipan::median {

const Method& l1();
const Method& marcip1();

// `l1` with every term squared.
const Method& thin_plate();

}  // namespace marzipan::median
