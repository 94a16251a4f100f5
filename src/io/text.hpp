#pragma once

#include <string>
#include <string_view>

namespace marzipan::io {

inline constexpr std::string_view kBlanks = " \t\r";

std::string_view trim(std::string_view text, std::string_view unwanted = kBlanks);

// Letter case is that of ASCII, whatever the locale.
std::string lower_case(std::string_view text);
bool same_ignoring_case(std::string_view a, std::string_view b);

// Text from a file as a message shows it: quoted, cut short, and with control characters spelt out.
std::string shown(std::string_view text);

}  // namespace marzipan::io
