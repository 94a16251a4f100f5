#pragma once

#include <string_view>

namespace marzipan {

// MAJOR.MINOR.PATCH
std::string_view version();

}  // namespace marzipan
