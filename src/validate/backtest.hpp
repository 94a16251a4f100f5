#pragma once

// Forecasts from an origin in the past, scored on the years that followed.

#include "marzipan/forecast.hpp"
#include "validate/trial.hpp"

namespace marzipan::validate {

// 1 after the origin, and 0 up to it.
Folds years_after(int origin, const Grid& grid);

// A piece for each surface. The forecast is given only a copy of the years up to the origin.
std::vector<Piece> backtest(const std::vector<Surface>& surfaces, int origin,
                            forecasting::Options options, const Execution& execution);

struct ForecastScores {
  // Of the years lived within the surface's ages, by one who reaches the first.
  double mae_life_expectancy = kMissing;

  // The shares of observed log rates inside the intervals, once those have Poisson's variance too.
  double cover80 = kMissing;
  double cover95 = kMissing;
};

ForecastScores score_forecast(const Surface& surface, int origin, const Piece& piece);

}  // namespace marzipan::validate
