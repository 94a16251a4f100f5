#pragma once

// How a table ends: with notes below it, or cut off.

#include <cstddef>
#include <span>

#include "io/text/splitter.hpp"

namespace marzipan::io {

// Whether a row is surely data, in a table whose header has `width` fields.
bool is_data(const Splitter& row, std::size_t width);

// The sex or the year that a row holds alone, as a heading for those below it; or else nothing.
std::string_view section_label(std::span<const std::string_view> fields);

// Whether a row is prose. One that is neither this nor surely data is read as data, and so any
// fault in it is reported.
bool is_note(const Splitter& row, std::size_t width);

enum class Ending { whole, doubtful, cut };

// A cut inside the last number leaves a row that looks whole, so a last row with no line end is
// compared with those above it. `body` stands just above the table's first row.
Ending judge_ending(Splitter body, const Splitter& last);

}  // namespace marzipan::io
