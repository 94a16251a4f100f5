#pragma once

// Age-varying ridges with intervals, from the Poisson likelihood; docs/methods.md states the model.

#include <functional>

#include "smooth/method.hpp"

namespace marzipan::adaptive {

const Method& method();

// A coarse fit with no cohorts, at a small part of the cost. It passes over cells with no counts.
Fit pilot(Observations cells);

using TakeDraw = std::function<void(const std::vector<double>& errors)>;

// Fits the surface, and makes `count` draws from the posterior of its log rates, less the fitted
// ones.
void draw_errors(const Surface& surface, const Settings& settings, int count, std::uint64_t seed,
                 const TakeDraw& take);

}  // namespace marzipan::adaptive
