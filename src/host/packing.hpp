#pragma once

// A dataset as bytes. Users keep these, by saveRDS() and pickle, so every later release must read
// them: they are CBOR, with named fields, and with arrays as little-endian doubles.

#include "marzipan/dataset.hpp"

namespace marzipan::host {

std::string packed(Dataset dataset);

// Throws InputError for bytes that are damaged, or of a newer format.
Dataset unpacked(std::string_view bytes);

}  // namespace marzipan::host
