#pragma once

#include <string>
#include <vector>

#include "io/layers/layer.hpp"

namespace marzipan::io {

// Sorts layers into sets that each make a surface, by population and then sex. Layers that name no
// population take that of their only possible partner, or else that of `options`.
// Throws InputError for a measure given twice, and for deaths or exposures that stand alone
// where rates are needed.
std::vector<std::vector<Layer>> find_partners(std::vector<Layer> layers, const ReadOptions& options,
                                              std::vector<std::string>& notes);

}  // namespace marzipan::io
