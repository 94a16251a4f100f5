#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

namespace marzipan::io {

inline constexpr std::string_view kBlanks = " \t\r";
inline constexpr std::size_t kNowhere = std::string_view::npos;

std::string_view trim(std::string_view text, std::string_view unwanted = kBlanks);

// Also takes off the no-break and thin spaces of Unicode.
std::string_view trim_spaces(std::string_view text);

std::string with_plain_spaces(std::string_view text);

// The bytes of the space, of any kind, that `text` starts with; or 0.
std::size_t leading_space(std::string_view text);

inline bool is_digit(char c) { return '0' <= c && c <= '9'; }

// Letter case is that of ASCII, whatever the locale.
std::string lower_case(std::string_view text);
bool same_ignoring_case(std::string_view a, std::string_view b);
bool is_one_of(std::string_view text, std::initializer_list<std::string_view> words);

// Whether any of `words`, given in lower case, stands in `text` with no letter on either side.
bool has_word(std::string_view text, std::initializer_list<std::string_view> words);

// Text from a file as a message shows it: quoted, cut short, and with control characters spelt out.
std::string shown(std::string_view text);

}  // namespace marzipan::io
