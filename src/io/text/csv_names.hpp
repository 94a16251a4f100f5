#pragma once

// A population's name as a CSV field, there and back. A spreadsheet would run a name such as "=A1"
// as a formula, even in quotes, so such a name gets an apostrophe before it.

#include <string>
#include <string_view>

namespace marzipan::io {

std::string name_to_field(std::string_view name);

// `field` is as Rows gives it, with the quotes already taken off.
std::string_view name_from_field(std::string_view field);

}  // namespace marzipan::io
