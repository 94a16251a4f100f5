#include "life_intervals.hpp"

#include <algorithm>
#include <cmath>

#include "core/parallel.hpp"
#include "core/surface.hpp"
#include "io/hdf5/results_json.hpp"
#include "io/hdf5/stored.hpp"
#include "smooth/adaptive/adaptive.hpp"

namespace marzipan::cli {
namespace {

constexpr std::size_t kDraws = 399;
constexpr std::size_t kInEachTail = (kDraws + 1) / 40;

// The file does not keep the posterior, but it keeps the data and the settings that give it.
Interval interval_for(const io::SmoothResult& whole, const Settings& settings, const Surface& part,
                      const graduate::LifeOptions& options, std::uint64_t seed) {
  const Grid grid = grid_of(part, life_tables(part, options));
  std::vector<std::vector<double>> drawn(grid.size());
  Surface moved = part;
  adaptive::draw_errors(
      whole.surface, settings, kDraws, seed, [&](const std::vector<double>& errors) {
        std::ranges::transform(part.rate, cut(errors, whole.surface.grid, part.grid),
                               moved.rate.begin(),
                               [](double rate, double error) { return rate * std::exp(error); });
        for (const auto& [year, rows] : life_tables(moved, options).by_year) {
          for (const graduate::LifeRow& row : rows) {
            if (grid.years.contains(year) && std::isfinite(row.ex))
              drawn[grid.cell(row.ages.first, year)].push_back(row.ex);
          }
        }
      });
  Interval interval;
  for (std::vector<double>& values : drawn) {
    std::ranges::sort(values);
    interval.lower.push_back(values.size() == kDraws ? values[kInEachTail - 1] : kMissing);
    interval.upper.push_back(values.size() == kDraws ? values[kDraws - kInEachTail] : kMissing);
  }
  return interval;
}

}  // namespace

Grid grid_of(const Surface& surface, const graduate::LifeTables& tables) {
  return {surface.grid.ages, {tables.by_year.begin()->first, tables.by_year.rbegin()->first}};
}

std::vector<Interval> expectancy_intervals(const std::filesystem::path& file,
                                           const std::vector<Surface>& surfaces,
                                           const std::vector<graduate::LifeOptions>& options,
                                           std::uint64_t seed) {
  std::vector<Interval> intervals(surfaces.size());
  if (!io::is_hdf5(file) || io::describe(file).kind != "fit") return intervals;
  std::vector<io::SmoothResult> wholes;
  for (const Surface& surface : surfaces) {
    wholes.push_back(
        io::read_fits(file, {.population = surface.population, .sexes = {surface.sex}}).front());
    if (wholes.back().fit.log_interval.lower.empty()) return intervals;
  }
  Settings settings;
  io::from_json_text(io::describe(file).settings, settings);
  parallel_for(surfaces.size(), thread_count(0), [&](std::size_t k, int) {
    intervals[k] = interval_for(wholes[k], settings, surfaces[k], options[k], seed);
  });
  return intervals;
}

}  // namespace marzipan::cli
