#include "simulate/split.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/random/binomial_distribution.hpp>
#include <cmath>
#include <random>

#include "core/surface.hpp"
#include "marzipan/error.hpp"

namespace marzipan::simulation {
namespace {

// For Poisson d with a mean of 8 or more, ln(d + 1/2) has a mean squared error within 0.0002 of the
// mean of 1 / (d + 1/2). Without the halves the two differ by up to 0.016, which is more than a
// fit's error.
constexpr double kFewestScored = 8;
constexpr int kYearsAround = 2;
constexpr double kMostDeaths = 1e15;

// From the years around a cell, so that its own count has no say in whether it is scored.
double usual_deaths(const Surface& surface, std::size_t cell) {
  const Grid& grid = surface.grid;
  double sum = 0;
  int count = 0;
  for (int year = grid.year(cell) - kYearsAround; year <= grid.year(cell) + kYearsAround; ++year) {
    if (year == grid.year(cell) || !grid.years.contains(year)) continue;
    const double deaths = surface.deaths[grid.cell(grid.age(cell), year)];
    if (std::isnan(deaths)) continue;
    sum += deaths;
    ++count;
  }
  return count > 0 ? sum / count : surface.deaths[cell];
}

// The HMD's deaths need not be whole, and what is over is shared in proportion.
double thinned(double deaths, double share, std::mt19937_64& generator) {
  const boost::random::binomial_distribution<std::int64_t> whole(static_cast<std::int64_t>(deaths),
                                                                 share);
  return static_cast<double>(whole(generator)) + share * (deaths - std::floor(deaths));
}

}  // namespace

Simulated split_deaths(const Surface& surface, double share, std::uint64_t seed) {
  if (!surface.death_counts.empty())
    throw InputError("deaths that are in groups or withheld cannot be split; score on folds");
  std::mt19937_64 generator(seed);
  const std::vector unknown(surface.grid.size(), kMissing);
  Simulated split{surface, {.log_rate = unknown, .variance = unknown}};
  split.surface.deaths = split.surface.exposure = split.surface.rate = unknown;
  for (std::size_t cell = 0; cell < unknown.size(); ++cell) {
    const double deaths = surface.deaths[cell];
    const double exposure = surface.exposure[cell];
    if (!(exposure > 0 && deaths < kMostDeaths)) continue;
    const double kept = thinned(deaths, share, generator);
    split.surface.deaths[cell] = kept;
    split.surface.exposure[cell] = share * exposure;
    split.surface.rate[cell] = kept / (share * exposure);
    if ((1 - share) * usual_deaths(surface, cell) < kFewestScored) continue;
    split.truth.log_rate[cell] = std::log((deaths - kept + 0.5) / ((1 - share) * exposure));
    split.truth.variance[cell] = 1 / (deaths - kept + 0.5);
  }
  if (std::ranges::all_of(split.truth.variance, [](double value) { return std::isnan(value); })) {
    throw InputError(
        fmt::format("scoring by split deaths needs exposures, and cells with about {:.0f} deaths "
                    "or more, which {} lacks; use folds",
                    kFewestScored / (1 - share), label(surface)));
  }
  return split;
}

}  // namespace marzipan::simulation
