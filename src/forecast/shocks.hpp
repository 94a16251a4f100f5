#pragma once

// A fit tells a war or a pandemic from the trend by the years after it. One in the last years has
// none, so it is found here and left out.

#include "forecast/forecast.hpp"

namespace marzipan::forecasting {

// For each surface, those of its last years that stand abruptly above its trend. What is found in
// one sex is sought with less doubt in the other.
std::vector<std::vector<int>> late_shocks(const std::vector<Surface>& surfaces);

// Gives the years that were left out a period effect, so that the past still has their deaths.
void put_back(const Surface& given, Projection& projection);

}  // namespace marzipan::forecasting
