#pragma once

// How numbers are spelt.

#include <optional>
#include <string_view>

namespace marzipan::io {

// A finite number with the given decimal mark. The other mark, a space or an apostrophe may part
// its thousands.
std::optional<double> try_number(std::string_view text, char decimal_mark);

// With either decimal mark.
bool is_number(std::string_view text);

// Less a flag or a footnote's mark at its end: "38 p", "38*", "38 (e)", "2023 [note 2]".
std::string_view without_mark(std::string_view text);

// With either decimal mark, and perhaps a flag.
bool is_marked_number(std::string_view text);

// "", ".", "NA" and the like. A dash is not among them, as statistical offices write it for zero.
bool is_missing(std::string_view text);

}  // namespace marzipan::io
