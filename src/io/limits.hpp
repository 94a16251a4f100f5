#pragma once

// Limits on what is read, all well above the whole HMD. Each is checked before the memory that it
// guards is taken.

#include <cstddef>

#include "core/surface.hpp"

namespace marzipan::io {

inline constexpr std::size_t kMostCells = 20'000'000;  // of one surface

// A longer run of ages or years with no row at all is taken for a slip, such as 19500 for 1950.
inline constexpr int kLongestGap = 200;

// A grid may have this many cells for each one that its file gives, which ties memory to the size
// of the input. Groups of 5 ages by 10 years need 50.
inline constexpr std::size_t kMostCellsPerValue = 64;

// A small file can hold only a few grids, so each may have this many more, over the file's bytes.
inline constexpr std::size_t kSpareCellBytes = 64'000'000;

// Of an archive or a workbook, in bytes where not said. Each member is held to kLargestFile too.
inline constexpr std::size_t kMostUnpacked = std::size_t{4} << 30;  // of all that is read from it
inline constexpr std::size_t kLargestSheet = std::size_t{200}
                                             << 20;  // as text; and the shared strings
inline constexpr int kMostMembers = 100'000;
inline constexpr int kDeepestArchive = 2;  // as with a workbook in an archive

}  // namespace marzipan::io
