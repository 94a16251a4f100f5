#pragma once

// The files of page/, which the build joins.

#include <string_view>

namespace marzipan::report {

extern const std::string_view kStyle;
extern const std::string_view kScript;

}  // namespace marzipan::report
