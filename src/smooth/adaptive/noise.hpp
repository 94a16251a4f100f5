#pragma once

// How a cell's deaths vary about the model: more than Poisson's, by an excess in its log rate, or
// less, by a dispersion below 1. Years and ages count from the first of the grid.

#include <vector>

#include "marzipan/surface.hpp"
#include "smooth/adaptive/evidence.hpp"

namespace marzipan::adaptive {

struct Noise {
  explicit Noise(const Grid& grid);

  double excess(int year, int age) const { return common * by_year[year] * by_age[age]; }
  double own_share(int year) const { return std::max(1 - 1 / by_year[year], 0.0); }

  // A fit that followed a few deaths closely would have absurd rates, so the dispersion is
  // estimated only where deaths are ample, and tells only where they are many.
  static constexpr double kAmpleDeaths = 25;
  double dispersion(int year, double deaths) const {
    constexpr double kFewDeaths = 15;
    return deaths <= kFewDeaths
               ? 1
               : std::max(dispersions[year], kFewDeaths * kFewDeaths / (deaths * deaths));
  }

  // Each takes the evidence of every cell.
  void update_excess(std::span<const Evidence> by_cell, double stride);
  void update_ages(std::span<const Evidence> by_cell);
  void update_dispersion(std::span<const Evidence> by_cell);

  double common = 1e-4;  // the excess has this variance, times a factor for its year and its age
  std::vector<double> by_year;
  std::vector<double> by_age;
  std::vector<double> dispersions;  // by year
};

}  // namespace marzipan::adaptive
