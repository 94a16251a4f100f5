#pragma once

#include "marzipan/settings.hpp"

namespace marzipan {

inline void tell(const Progress& progress, std::string_view stage, double done) {
  if (progress) progress(stage, done);
}

// For a step that takes the whole from `from` to `to` while it goes from 0 to 1 itself.
inline Progress part(const Progress& whole, double from, double to) {
  return [whole, from, to](std::string_view stage, double done) {
    tell(whole, stage, from + (to - from) * done);
  };
}

}  // namespace marzipan
