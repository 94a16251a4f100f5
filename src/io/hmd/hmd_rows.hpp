#pragma once

#include <vector>

#include "io/hmd/hmd_file.hpp"
#include "io/layers/layer.hpp"
#include "io/selection.hpp"

namespace marzipan::io {

// One layer for each wanted sex, with no population yet. Lexis triangles are summed into squares,
// and population counts are averaged into exposures.
std::vector<Layer> read_hmd(const TextFile& file, HmdFile& hmd, Selection& selection,
                            const ReadOptions& options);

}  // namespace marzipan::io
