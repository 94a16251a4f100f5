#pragma once

// Counts as offices publish them, turned into deaths and exposures by age and calendar year.

#include "io/layers/layer.hpp"

namespace marzipan::io {

// A year's exposure is the mean of the populations that open and close it.
void average_populations(Layer& layer);

// From deaths by the age that would have been reached at the year's end, which is by cohort.
void split_cohort_deaths(Layer& layer);

// Sums counts into the coarsest ages of these layers, and to each year's youngest open group. Where
// that cannot be done, the layer is left as it is.
void share_ages(std::vector<Layer>& layers);

// Layers of one measure and the same ages, whose years do not overlap, become one.
void join_years(std::vector<Layer>& layers);

}  // namespace marzipan::io
