#pragma once

// The scale of rates, and whether the measures of a surface make sense together.

#include <string>
#include <vector>

#include "io/layers/layer.hpp"

namespace marzipan::io {

// Turns a layer of rates into deaths per person-year, as `log_rates` and `rates_per` say.
void rescale_rates(Layer& layer, const ReadOptions& options);

// For a surface that holds just what `layers` gave it. Throws InputError for rates on another
// scale, and for deaths and exposures that are swapped. Notes measures that disagree.
void check_rates(const Surface& surface, const std::vector<Layer>& layers,
                 const ReadOptions& options, std::vector<std::string>& notes);

// Says where rate, deaths and exposure disagree by more than rounding; empty if nowhere.
std::string disagreement(const Surface& surface);

}  // namespace marzipan::io
