#pragma once

#include <string>
#include <vector>

#include "marzipan/read.hpp"

namespace marzipan {

// How messages name a surface: "FRATNP female", or "the input" if it has neither name nor sex.
std::string label(const Surface& surface);

// Throws InputError unless every array has one value for each cell, none infinite, and
// no measure of mortality negative.
void check_arrays(const Surface& surface);

// A window of the surface, with no arrays; `surface` needs none either. Throws as window() does.
Surface outline(const Surface& surface, const Grid& grid);

// The values of a window, from those of a grid that holds it. An empty array stays empty.
std::vector<double> cut(const std::vector<double>& values, const Grid& from, const Grid& to);

const std::vector<double>& values_of(const Surface& surface, Measure measure);

inline bool is_grouped(const Surface& surface) {
  return !surface.age_groups.empty() || !surface.year_groups.empty();
}

// The surface's groups, or each single age or year if it has none.
std::vector<Range> age_spans(const Surface& surface);
std::vector<Range> year_spans(const Surface& surface);

}  // namespace marzipan
