#pragma once

#include <string>
#include <string_view>

namespace marzipan::io {

// A population's name as an HDF5 group. Slashes, dots, percent signs, spaces at either end and all
// bytes beyond printable ASCII become %XX, as in a URL. The empty name becomes a lone "%".
std::string group_name(std::string_view population);

}  // namespace marzipan::io
