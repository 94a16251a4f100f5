#pragma once

// For a test that needs an optional library: TEST_CASE("..." * needs_hdf5()).

#include <doctest/doctest.h>

#include <string>

namespace marzipan::testing {

inline constexpr bool kHasHdf5 = MARZIPAN_WITH_HDF5 != 0;
inline constexpr bool kHasPetsc = MARZIPAN_WITH_PETSC != 0;

inline doctest::skip needs_hdf5() { return {!kHasHdf5}; }
inline doctest::skip needs_petsc() { return {!kHasPetsc}; }

// A file's name in the fullest format that this build writes.
inline std::string stored_as(const std::string& stem) { return stem + (kHasHdf5 ? ".h5" : ".csv"); }

}  // namespace marzipan::testing
