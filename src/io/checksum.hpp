#pragma once

#include <string>
#include <vector>

#include "marzipan/surface.hpp"

namespace marzipan::io {

// "crc64:" and 16 hexadecimal digits. It covers the values and not the files, so the same data give
// the same checksum in any layout. Results and journals store it, so it may never change.
//
// It is the CRC-64/XZ of each surface in turn: the line
// population,sex,first_age,last_age,first_year,last_year,last_age_is_open and a line feed; then, as
// little-endian doubles with 0x7FF8000000000000 for NaN, the deaths, exposures, rates and any plain
// values, age by age; the widths of any groups of ages, and of years; any open ages; and the seven
// numbers of each of the death_counts and exposure_counts.
std::string checksum(const std::vector<const Surface*>& surfaces);

}  // namespace marzipan::io
