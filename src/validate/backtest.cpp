#include "validate/backtest.hpp"

#include <cmath>

#include "core/surface.hpp"
#include "forecast/forecast.hpp"
#include "smooth/groups/ungroup.hpp"

namespace marzipan::validate {
namespace {

Grid after(int origin, const Grid& grid) { return {grid.ages, {origin + 1, grid.years.last}}; }

// With a constant hazard in each age.
double years_lived(const std::vector<double>& rates) {
  double alive = 1;
  double lived = 0;
  for (const double rate : rates) {
    lived += alive * (rate > 0 ? -std::expm1(-rate) / rate : 1);
    alive *= std::exp(-rate);
  }
  return lived;
}

}  // namespace

Folds years_after(int origin, const Grid& grid) {
  Folds folds(grid.size(), 0);
  for (const std::size_t cell : cells_in(after(origin, grid), grid)) folds[cell] = 1;
  return folds;
}

std::vector<Piece> backtest(const std::vector<Surface>& surfaces, int origin,
                            forecasting::Options options, const Execution& execution) {
  std::vector<Surface> pasts;
  for (const Surface& surface : surfaces) {
    pasts.push_back(groups::ungrouped(
        window(surface, surface.grid.ages, Range{surface.grid.years.first, origin}),
        forecasting::fit_settings(options)));
    options.horizon = std::max(options.horizon, surface.grid.years.last - origin);
  }
  std::vector<Piece> pieces;
  for (const auto& projection : forecasting::project(pasts, {}, options, execution)) {
    const Grid scored = after(origin, surfaces[pieces.size()].grid);
    Piece& piece = pieces.emplace_back(Piece{{{1, projection.parameters, {}, {}}},
                                             {},
                                             "direct",
                                             projection.status,
                                             projection.gap,
                                             projection.warnings});
    for (const std::size_t cell : cells_in(scored, projection.grid)) {
      piece.log_predicted.push_back(projection.log_rate(cell));
      piece.log_sd.push_back(projection.log_sd[cell]);
    }
  }
  return pieces;
}

// A cell with no rate has the forecast one in both tables.
ForecastScores score_forecast(const Surface& surface, int origin, const Piece& piece) {
  constexpr double kEighty = 1.2815515655446004;
  constexpr double kNinetyFive = 1.959963984540054;
  std::vector<std::string> warnings;  // the trial gives them
  const Observations cells = observe(surface, Weights::none, warnings);
  const Grid ahead = after(origin, surface.grid);
  ForecastScores scores{0, 0, 0};
  double years = 0;
  double scored = 0;
  for (int year = ahead.years.first; year <= ahead.years.last; ++year) {
    std::vector<double> forecast;
    std::vector<double> observed;
    const double before = scored;
    for (int age = ahead.ages.first; age <= ahead.ages.last; ++age) {
      const std::size_t cell = cells.grid.cell(age, year);
      const double log_rate = piece.log_predicted.at(ahead.cell(age, year));
      forecast.push_back(std::exp(log_rate));
      observed.push_back(cells.kind[cell] == CellKind::missing ? forecast.back() : 0);
      if (cells.kind[cell] != CellKind::observed) continue;
      observed.back() = std::exp(cells.value[cell]);
      const double poisson =
          cells.has_counts(cell) ? 1 / (cells.exposure[cell] * forecast.back()) : 0;
      const double errors =
          std::abs(cells.value[cell] - log_rate) /
          std::sqrt(std::pow(piece.log_sd.at(ahead.cell(age, year)), 2) + poisson);
      scores.cover80 += errors <= kEighty ? 1 : 0;
      scores.cover95 += errors <= kNinetyFive ? 1 : 0;
      ++scored;
    }
    years += scored > before ? 1 : 0;
    scores.mae_life_expectancy += std::abs(years_lived(forecast) - years_lived(observed));
  }
  return {scores.mae_life_expectancy / years, scores.cover80 / scored, scores.cover95 / scored};
}

}  // namespace marzipan::validate
