#pragma once

#include <string>

#include "marzipan/surface.hpp"

namespace marzipan {

// How messages name a surface: "FRATNP female", or "the input" if it has neither name nor sex.
std::string label(const Surface& surface);

// Throws InputError unless every array has one value for each cell, none negative or infinite.
void check_arrays(const Surface& surface);

}  // namespace marzipan
