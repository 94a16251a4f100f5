#pragma once

// Age-varying ridges with intervals, from the Poisson likelihood; docs/methods.md states the model.

#include <functional>

#include "smooth/method.hpp"

namespace marzipan::adaptive {

const Method& method();

// The cells that have counts. Warns of the rest, and of settings that it has no use for.
Observations usable(const Observations& given, const Settings& settings,
                    std::vector<std::string>& warnings);

// A coarse fit with no cohorts, at a small part of the cost. It passes over cells with no counts.
Fit pilot(Observations cells);

using TakeDraw = std::function<void(const std::vector<double>& errors)>;

// Makes `count` draws from the posterior of a fit's log rates, less the fitted ones. `saved` are
// the fit's own variances; for one that was stored without them, they are estimated again.
void draw_errors(const Surface& surface, const Settings& settings, std::span<const double> saved,
                 int count, std::uint64_t seed, const TakeDraw& take);

}  // namespace marzipan::adaptive
