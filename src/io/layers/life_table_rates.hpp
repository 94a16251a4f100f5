#pragma once

#include "io/layers/layer.hpp"

namespace marzipan::io {

// Turns a layer of q(x) or l(x) into the rates that give that life table back. Throws InputError
// for a probability above 1, or survivors that rise.
void convert_to_rates(Layer& layer);

}  // namespace marzipan::io
