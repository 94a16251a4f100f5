#pragma once

// The loaders of marzipan/files.hpp, for sources that may be in memory.

#include "io/source.hpp"
#include "marzipan/files.hpp"

namespace marzipan::engine {

Dataset load(const io::Sources& sources, const ReadOptions& options, const Context& context);
Dataset load_result(const io::Source& source, const ReadOptions& options, const Context& context);
Dataset load_rates(const io::Sources& sources, const ReadOptions& options, const Context& context);

// For a forecast: a stored fit, if the input is one; otherwise its data.
Dataset load_past(const io::Sources& sources, const ReadOptions& options, const Context& context);

}  // namespace marzipan::engine
