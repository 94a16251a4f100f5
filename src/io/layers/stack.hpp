#pragma once

#include <string>
#include <vector>

#include "io/layers/layer.hpp"

namespace marzipan::io {

// Joins the layers of each population and sex into a surface over the years that they share, and
// works out each missing measure from the other two. Adds to `notes` what the user should know.
std::vector<Surface> stack(std::vector<Layer> layers, const ReadOptions& options,
                           std::vector<std::string>& notes);

}  // namespace marzipan::io
