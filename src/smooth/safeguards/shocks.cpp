#include "smooth/safeguards/shocks.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <span>

#include "smooth/gaps.hpp"
#include "smooth/ridges.hpp"
#include "smooth/safeguards/acted.hpp"

namespace marzipan::safeguards {
namespace {

constexpr int kBandReach = 2;  // in ages, on each side
constexpr int kShortest = 2;   // in years
constexpr int kLongest = 10;
constexpr int kAgesOfMargin = 3;

// Each year of a shock has this excess, in log rate and in standard errors; and it starts or ends
// with a jump.
constexpr double kLeastExcess = 0.2;
constexpr double kClear = 3;
constexpr double kLeastJump = 0.3;
constexpr double kClearJump = 5;

// What may pass for a trend at the ends of the window, in log rate a year.
constexpr int kLongestAtEnds = 6;
constexpr double kSteepestFall = 0.1;
constexpr double kSteepestRise = 0.02;

// The log rates of a band of ages, by year.
struct Series {
  std::vector<double> level;
  std::vector<double> error;
};

// With no counts: from the median step between years, which is 0.954 standard deviations.
double usual_error(const std::vector<double>& level) {
  std::vector<double> steps;
  for (std::size_t i = 1; i < level.size(); ++i) steps.push_back(std::abs(level[i] - level[i - 1]));
  std::ranges::sort(steps);
  return steps[steps.size() / 2] / 0.954;
}

// `logs` and `variances` have their gaps bridged, so that a missing cell does not move the mean.
Series band_about(int middle, const Grid& grid, const std::vector<double>& logs,
                  const std::vector<double>& variances) {
  Series band{std::vector(grid.years.size(), 0.0), std::vector(grid.years.size(), 0.0)};
  double count = 0;
  for (int age = middle - kBandReach; age <= middle + kBandReach; ++age) {
    if (!grid.ages.contains(age) || std::isnan(logs[grid.cell(age, grid.years.first)])) continue;
    const std::size_t first = grid.cell(age, grid.years.first);
    for (std::size_t year = 0; year < band.level.size(); ++year) {
      band.level[year] += logs[first + year];
      band.error[year] += variances[first + year];
    }
    ++count;
  }
  if (count == 0) return band;
  for (double& level : band.level) level /= count;
  const double usual = usual_error(band.level);
  for (double& error : band.error) error = std::isnan(error) ? usual : std::sqrt(error) / count;
  return band;
}

// The morphological opening: the highest that a level stretch of kLongest + 1 years can be pushed
// from below. It follows any rise or fall, and cuts off every narrower peak.
std::vector<double> opening(const std::vector<double>& level, double before, double after) {
  std::vector<double> padded(kLongest, before);
  padded.insert(padded.end(), level.begin(), level.end());
  padded.insert(padded.end(), kLongest, after);
  std::vector<double> base(padded.size(), -HUGE_VAL);
  for (std::size_t first = 0; first + kLongest < padded.size(); ++first) {
    const double lowest = std::ranges::min(std::span(padded).subspan(first, kLongest + 1));
    for (double& each : std::span(base).subspan(first, kLongest + 1)) each = std::max(each, lowest);
  }
  return {base.begin() + kLongest, base.end() - kLongest};
}

// Beyond the window the series goes on as low as a trend allows, so a shock at either end is a
// peak.
std::vector<double> without_peaks(const std::vector<double>& level) {
  const int years = static_cast<int>(level.size());
  double before = HUGE_VAL;
  double after = HUGE_VAL;
  for (int i = 0; i < std::min(years, kLongestAtEnds + 1); ++i) {
    before = std::min(before, level[i] + kSteepestFall * i);
    after = std::min(after, level[years - 1 - i] + kSteepestRise * i);
  }
  return opening(level, before, after);
}

// A war makes a trough where the soldiers' deaths are not counted.
std::vector<double> without_troughs(std::vector<double> level) {
  std::ranges::transform(level, level.begin(), std::negate());
  level = opening(level, level.front(), level.back());
  std::ranges::transform(level, level.begin(), std::negate());
  return level;
}

bool is_abrupt(const Series& band, Range run) {
  for (int year = std::max(run.first, 1); year <= run.last + 1 && year < std::ssize(band.level);
       ++year) {
    const double noise = std::hypot(band.error[year], band.error[year - 1]);
    if (std::abs(band.level[year] - band.level[year - 1]) >
        std::max(kLeastJump, kClearJump * noise))
      return true;
  }
  return false;
}

// By year, and 0 outside the shocks.
std::vector<double> shocks_in(const Series& band) {
  const std::vector<double> below = without_peaks(band.level);
  const std::vector<double> above = without_troughs(below);
  std::vector<double> sizes(below.size(), 0);
  std::vector<Range> runs;
  for (int year = 0; year < std::ssize(sizes); ++year) {
    const double size = std::max(band.level[year] - below[year], above[year] - band.level[year]);
    if (size <= std::max(kLeastExcess, kClear * band.error[year])) continue;
    sizes[year] = size;
    if (runs.empty() || runs.back().last < year - 1) runs.push_back({year, year});
    runs.back().last = year;
  }
  for (const Range run : runs) {
    if (run.size() < kShortest || !is_abrupt(band, run))
      std::fill_n(sizes.begin() + run.first, run.size(), 0);
  }
  return sizes;
}

}  // namespace

std::vector<double> find_shocks(const Observations& cells) {
  const Grid& grid = cells.grid;
  std::vector<double> shock(grid.size(), 0);
  if (cells.is_plain || grid.years.size() < 3) return shock;
  std::vector<double> logs = cells.log_observed();
  std::vector<double> variances(grid.size());
  std::ranges::transform(cells.deaths, variances.begin(),
                         [](double deaths) { return 1 / (deaths + kDeathsForZero); });
  bridge_years(grid, logs);
  bridge_years(grid, variances);
  for (int middle = grid.ages.first; middle <= grid.ages.last; ++middle) {
    const std::vector<double> sizes = shocks_in(band_about(middle, grid, logs, variances));
    for (int age = middle - kAgesOfMargin; age <= middle + kAgesOfMargin; ++age) {
      if (!grid.ages.contains(age)) continue;
      double* own = &shock[grid.cell(age, grid.years.first)];
      std::transform(sizes.begin(), sizes.end(), own, own, std::ranges::max);
    }
  }
  return shock;
}

std::vector<Safeguarded> shocks_taken(const Grid& grid, const std::vector<double>& shock,
                                      const std::vector<int>& periods) {
  std::vector<Range> runs;
  for (const int year : shock.empty() ? std::vector<int>() : periods) {
    if (std::ranges::none_of(cells_along(grid, RidgeKind::period, year),
                             [&](int cell) { return shock[cell] > 0; }))
      continue;
    if (runs.empty() || runs.back().last < year - 1) runs.push_back({year, year});
    runs.back().last = year;
  }
  std::vector<Safeguarded> taken;
  for (const Range run : runs) {
    record(taken, "shock", grid,
           [&](std::size_t cell) { return shock[cell] > 0 && run.contains(grid.year(cell)); });
  }
  return taken;
}

}  // namespace marzipan::safeguards
