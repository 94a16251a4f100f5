#include "forecast/fitting.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/cancel.hpp"
#include "core/surface.hpp"
#include "marzipan/error.hpp"

namespace marzipan::forecasting {

std::vector<Cell> cells_with_counts(const Observations& observations) {
  const Grid& grid = observations.grid;
  std::vector<Cell> cells;
  std::set<int> years;
  for (std::size_t cell = 0; cell < grid.size(); ++cell) {
    if (!observations.has_counts(cell)) continue;
    cells.push_back({grid.age(cell) - grid.ages.first, grid.year(cell) - grid.years.first,
                     observations.deaths[cell], observations.exposure[cell]});
    years.insert(cells.back().year);
  }
  if (years.size() > 2 && cells.front().age != cells.back().age) return cells;
  throw InputError("needs exposures as well as deaths or rates, at two ages or more; add them");
}

std::vector<double> mean_log_rates(const std::vector<Cell>& cells, int ages) {
  std::vector<double> deaths(ages, 0);
  std::vector<double> exposures(ages, 0);
  for (const Cell& cell : cells) {
    deaths[cell.age] += cell.deaths;
    exposures[cell.age] += cell.exposure;
  }
  std::vector<double> logs;
  for (int age = 0, known = cells.front().age; age < ages; ++age) {
    if (exposures[age] > 0) known = age;
    logs.push_back(std::log(std::max(deaths[known], kDeathsForZero) / exposures[known]));
  }
  return logs;
}

double improve(std::vector<double>& parameters, const std::vector<Cell>& cells,
               const LogRate& log_rate, const std::function<Bearing(const Cell&)>& bearing,
               double centre, double ridge) {
  // Near the end, steps by one kind at a time creep, so each goes further.
  constexpr double kSmall = 0.01;
  constexpr double kOverRelaxation = 1.7;
  std::vector<double> scores(parameters.size(), 0);
  std::vector<double> informations(parameters.size(), 0);
  std::vector<double> reaches(parameters.size(), 0);
  for (const Cell& cell : cells) {
    const auto [parameter, factor] = bearing(cell);
    const double expected = cell.exposure * std::exp(log_rate(cell));
    scores[parameter] += factor * (cell.deaths - expected);
    informations[parameter] += factor * factor * expected;
    reaches[parameter] = std::max(reaches[parameter], std::abs(factor));
  }
  double gain = 0;
  for (std::size_t k = 0; k < parameters.size(); ++k) {
    if (reaches[k] == 0) continue;
    const double score = scores[k] - ridge * (parameters[k] - centre);
    const double step =
        std::clamp(score / (informations[k] + ridge), -1 / reaches[k], 1 / reaches[k]);
    parameters[k] += step * (std::abs(step) * reaches[k] < kSmall ? kOverRelaxation : 1);
    gain += step * score / 2;
  }
  return gain;
}

void converge(const std::function<double()>& sweep, Projection& projection) {
  constexpr int kMostSweeps = 20'000;
  constexpr double kSettled = 1e-4;
  for (int sweeps = 0; sweeps < kMostSweeps; ++sweeps) {
    stop_if_cancelled();
    projection.gap = sweep();
    if (projection.gap < kSettled) return;
  }
  projection.status = Status::iteration_limit;
}

Walk walk_on(std::vector<double>& index, const std::vector<Cell>& cells, int horizon) {
  std::set<int> seen;
  for (const Cell& cell : cells) seen.insert(cell.year);
  const int first = *seen.begin();
  const int last = *seen.rbegin();
  Walk walk{(index[last] - index[first]) / (last - first), 0, 0, {}};
  for (auto year = seen.begin(); *year < last; ++year) {
    const int next = *std::next(year);
    const double span = next - *year;
    walk.steps.push_back((index[next] - index[*year] - span * walk.drift) / std::sqrt(span));
    walk.deviation += walk.steps.back() * walk.steps.back();
    for (int gap = *year + 1; gap < next; ++gap)
      index[gap] = std::lerp(index[*year], index[next], (gap - *year) / span);
  }
  walk.deviation = std::sqrt(walk.deviation / static_cast<double>(walk.steps.size() - 1));
  walk.drift_deviation = walk.deviation / std::sqrt(last - first);
  index.resize(index.size() + horizon);
  for (int year = 0; year < std::ssize(index); ++year) {
    const int end = std::clamp(year, first, last);
    index[year] = index[end] + (year - end) * walk.drift;
  }
  return walk;
}

void add_walk(const std::string& name, const Walk& walk, const std::vector<double>& loadings,
              Projection& projection) {
  const auto times = [&](double deviation) {
    std::vector<double> scaled = loadings;
    for (double& loading : scaled) loading *= deviation;
    return scaled;
  };
  projection.sources.push_back({name + " steps", times(walk.deviation), 1, 0});
  projection.sources.push_back({name + " drift", times(walk.drift_deviation), 1, 1});
}

void fill(const std::vector<Cell>& cells, const LogRate& log_smooth, Projection& projection) {
  const Grid& grid = projection.grid;
  const int years = grid.years.size();
  for (int cell = 0; cell < static_cast<int>(grid.size()); ++cell)
    projection.log_smooth[cell] = log_smooth({cell / years, cell % years, 0, 0});
  std::vector<double> squares(grid.ages.size(), 0);
  std::vector<double> weights(grid.ages.size(), 0);
  std::vector<double> deaths(grid.ages.size(), 1);
  for (const Cell& cell : cells) {
    const double expected =
        cell.exposure * std::exp(projection.log_rate(cell.age * years + cell.year));
    squares[cell.age] += std::pow(cell.deaths - expected, 2) - expected;
    weights[cell.age] += expected * expected;
    deaths[cell.age] += expected;
  }
  for (const std::size_t cell : cells_in(projection.past(), grid)) {
    const std::size_t age = cell / years;
    projection.log_sd[cell] =
        std::sqrt(std::max(squares[age], 0.0) / (weights[age] + 1) + 1 / deaths[age]);
  }
}

}  // namespace marzipan::forecasting
