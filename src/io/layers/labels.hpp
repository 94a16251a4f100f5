#pragma once

// Labels that mean something only beside the others: intervals whose ends touch, subtotals, and
// open groups that start at different ages or do not say where.

#include <map>
#include <span>

#include "io/layers/layer.hpp"

namespace marzipan::io {

// Single ages and years, with perhaps one open group above them.
bool has_plain_labels(std::span<const Entry> entries);

// Mends the entries, which are in the order of year and then age, so that every open group has the
// same age. Returns the years in which it really starts lower, with that age. What cannot be mended
// is left, for the grid to refuse.
std::map<int, int> settle_labels(const TextFile& file, Measure measure, std::vector<Entry>& entries,
                                 std::vector<std::string>& notes);

}  // namespace marzipan::io
