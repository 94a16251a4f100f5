#pragma once

// A layer's array has the same groups in every year, and in every layer of its surface. Counts that
// were given otherwise are summed into those, and kept beside the array as they were.

#include <span>

#include "io/layers/layer.hpp"

namespace marzipan::io {

// Whether some years have far fewer ages than others, which may then be the lower bounds of groups.
bool may_go_in_steps(std::span<const Entry> entries);

// These two take entries in the order of year and then age. The first makes groups of the ages of
// each year that go as 0, 1, 5, 10, if other years' do not. The second leaves the narrowest groups
// that all the years' own fill.
void widen_stepped_years(std::vector<Entry>& entries, Layer& layer);
void share_groups(std::vector<Entry>& entries, Layer& layer);

// For a layer that has been filled from these.
void add_withheld(std::span<const Entry> entries, Layer& layer);

// Makes `counts` whole, before the array is summed.
void keep_as_counts(Layer& layer);

// Sums the single years of a count into the groups of years that another layer has.
void share_year_groups(std::vector<Layer>& layers);

}  // namespace marzipan::io
