#pragma once

#include <string>
#include <vector>

#include "marzipan/surface.hpp"

namespace marzipan::io {

// "crc64:" and 16 hexadecimal digits. It covers the values and not the files, so the same data give
// the same checksum in any layout. docs/results.md defines it.
std::string checksum(const std::vector<const Surface*>& surfaces);

}  // namespace marzipan::io
