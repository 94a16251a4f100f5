#pragma once

#include <string_view>

#include "marzipan/read.hpp"
#include "support/paths.hpp"

namespace marzipan::testing {

// Only for TEST_SUITE("real-data").
inline Surface hmd_window(std::string_view country, Sex sex, const Grid& grid) {
  const Input input = read({shared_dir() / "hmd" / country}, {{}, {sex}});
  return window(input.surfaces.at(0), grid.ages, grid.years);
}

inline Surface french_females() {
  return hmd_window("FRATNP", Sex::female, {{0, 60}, {1950, 1970}});
}

}  // namespace marzipan::testing
