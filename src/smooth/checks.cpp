#include "smooth/checks.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <span>

#include "core/surface.hpp"
#include "smooth/method.hpp"

namespace marzipan {
namespace {

constexpr std::array<Range, 5> kBands{
    {{0, 0}, {1, 14}, {15, 39}, {40, 64}, {65, std::numeric_limits<int>::max() - 1}}};

// A difference is worth a warning if it both matters and is beyond chance.
constexpr double kShareOfDeaths = 0.05;
constexpr double kErrorsOfDeaths = 3;
constexpr double kYearsOfLife = 0.4;
constexpr double kErrorsOfLife = 4;  // since every year is tested
constexpr std::size_t kYearsShown = 15;

std::string remedy(const Settings& settings) {
  if (find_method(settings.method).takes_weights() && settings.weights == Weights::none) {
    return settings.safeguards == Safeguards::off
               ? "try [[safeguards]] on, [[weights]] poisson or [[method]] adaptive"
               : "try [[weights]] poisson, or [[method]] adaptive";
  }
  return settings.method == "adaptive" ? "check the data there" : "try [[method]] adaptive";
}

// A cell with no data lies between others if its year or its age has some on both sides.
void mark_cells_without_data(const Observations& cells, Fit& fit) {
  const Grid& grid = cells.grid;
  constexpr Range kNone{std::numeric_limits<int>::max(), std::numeric_limits<int>::min()};
  std::vector<Range> years_at_age(grid.ages.size(), kNone);
  std::vector<Range> ages_in_year(grid.years.size(), kNone);
  const auto years_of = [&](std::size_t cell) -> Range& {
    return years_at_age[cell / grid.years.size()];
  };
  const auto ages_of = [&](std::size_t cell) -> Range& {
    return ages_in_year[cell % grid.years.size()];
  };
  for (std::size_t cell = 0; cell < grid.size(); ++cell) {
    if (cells.kind[cell] == CellKind::missing) continue;
    years_of(cell) = {std::min(years_of(cell).first, grid.year(cell)), grid.year(cell)};
    ages_of(cell) = {std::min(ages_of(cell).first, grid.age(cell)), grid.age(cell)};
  }
  fit.basis.resize(grid.size(), Basis::data);
  for (std::size_t cell = 0; cell < grid.size(); ++cell) {
    if (cells.kind[cell] != CellKind::missing) continue;
    // Above the oldest age of a year, the odd survivor of some other year is no support.
    const bool is_beyond =
        ages_of(cell) != kNone && grid.age(cell) > std::max(ages_of(cell).last, 85);
    const bool is_between =
        years_of(cell).contains(grid.year(cell)) || ages_of(cell).contains(grid.age(cell));
    fit.basis[cell] = is_between && !is_beyond ? Basis::interpolated : Basis::extrapolated;
  }
}

DeathsCheck deaths_at(Range ages, const Observations& cells, const Fit& fit) {
  const Grid& grid = cells.grid;
  DeathsCheck check{{std::max(ages.first, grid.ages.first), std::min(ages.last, grid.ages.last)}};
  for (std::size_t cell = 0; cell < grid.size(); ++cell) {
    if (!ages.contains(grid.age(cell)) || !cells.has_counts(cell)) continue;
    check.actual += cells.deaths[cell];
    check.expected += cells.exposure[cell] * std::exp(fit.log_fitted[cell]);
  }
  return check;
}

void check_deaths(const Observations& cells, const Settings& settings, Fit& fit) {
  std::vector<std::string> faults;
  for (const Range ages : kBands) {
    const DeathsCheck band = deaths_at(ages, cells, fit);
    if (band.actual + band.expected == 0) continue;
    fit.checks.push_back(band);
    const double allowed = std::max(
        kShareOfDeaths * band.actual,
        kErrorsOfDeaths * std::sqrt(std::max({band.actual, std::min(band.expected, 1e15), 1.0})));
    if (std::abs(band.actual - band.expected) <= allowed) continue;
    faults.push_back(fmt::format("{:.6g} for an actual {:.6g} at ages {}",
                                 std::round(band.expected), std::round(band.actual),
                                 to_string(band.ages)));
  }
  if (fit.checks.empty()) {
    fit.warnings.emplace_back(
        "with rates alone, the fit could not check itself against deaths; add deaths or exposures");
    return;
  }
  fit.checks.insert(fit.checks.begin(), deaths_at(cells.grid.ages, cells, fit));
  if (faults.empty()) return;
  fit.warnings.push_back(fmt::format("the deaths do not add up: the fitted rates give {}; {}",
                                     fmt::join(faults, ", and "), remedy(settings)));
}

// The years lived within the window's ages, by one who reaches the first.
struct Expectancy {
  double years = 0;
  double variance = 0;
};

// With a constant hazard in each age. An age's rate m moves the expectancy by about the years lived
// after the middle of that age, and has the variance m / exposure.
Expectancy expectancy(const std::vector<double>& rates, const std::vector<double>& exposures) {
  Expectancy onward;
  for (std::size_t i = rates.size(); i-- > 0;) {
    const double survival = std::exp(-rates[i]);
    const double lived = rates[i] > 0 ? -std::expm1(-rates[i]) / rates[i] : 1;
    onward.variance *= survival * survival;
    if (exposures[i] > 0 && survival > 0)
      onward.variance += std::pow(survival * onward.years + lived / 2, 2) * rates[i] / exposures[i];
    onward.years = lived + survival * onward.years;
  }
  return onward;
}

// A cell with no counts has its fitted rate in both.
void check_expectancy(const Observations& cells, const Settings& settings, Fit& fit) {
  const Grid& grid = cells.grid;
  std::vector<int> faults;
  double worst = 0;
  std::string example;
  for (int year = grid.years.first; year <= grid.years.last; ++year) {
    std::vector<double> fitted;
    std::vector<double> observed;
    std::vector<double> exposures;
    for (int age = grid.ages.first; age <= grid.ages.last; ++age) {
      const std::size_t cell = grid.cell(age, year);
      fitted.push_back(std::exp(fit.log_fitted[cell]));
      observed.push_back(cells.has_counts(cell) ? cells.deaths[cell] / cells.exposure[cell]
                                                : fitted.back());
      exposures.push_back(cells.exposure[cell]);
    }
    const Expectancy of_fit = expectancy(fitted, exposures);
    const Expectancy of_data = expectancy(observed, exposures);
    const double difference = std::abs(of_fit.years - of_data.years);
    const double error = std::sqrt(std::max(of_fit.variance, of_data.variance));
    if (!(difference > std::max(kYearsOfLife, kErrorsOfLife * error))) continue;
    faults.push_back(year);
    if (difference <= worst) continue;
    worst = difference;
    example = fmt::format("{:.1f} for an observed {:.1f} in {}", of_fit.years, of_data.years, year);
  }
  if (faults.empty()) return;
  const std::span shown = std::span(faults).first(std::min(faults.size(), kYearsShown));
  fit.warnings.push_back(fmt::format(
      "life expectancy over ages {} is more than {} years from the observed one in {}{}, and at "
      "worst {}; {}",
      to_string(grid.ages), kYearsOfLife, fmt::join(shown, ", "),
      shown.size() < faults.size() ? fmt::format(" and {} more", faults.size() - shown.size()) : "",
      example, remedy(settings)));
}

// Counts that were split from groups of ages are smooth along age, so cross-validation takes their
// noise from year to year for signal. In units of that noise, such noise has a median bend of
// 0.3 for groups of five, and a sound fit next to none.
void check_roughness(const Observations& cells, Fit& fit) {
  constexpr double kNoisyDeaths = 60;
  constexpr double kMostBend = 0.15;
  constexpr std::size_t kFewestCells = 100;
  const Grid& grid = cells.grid;
  std::vector<double> bends;
  for (std::size_t cell = 0; cell < grid.size(); ++cell) {
    const bool is_inside = grid.year(cell) > grid.years.first && grid.year(cell) < grid.years.last;
    const double expected = cells.exposure[cell] * std::exp(fit.log_smooth[cell]);
    if (!is_inside || fit.basis[cell] != Basis::data || !(expected < kNoisyDeaths)) continue;
    const double bend =
        fit.log_smooth[cell - 1] - 2 * fit.log_smooth[cell] + fit.log_smooth[cell + 1];
    bends.push_back(std::abs(bend) * std::sqrt(expected / 6));
  }
  if (bends.size() < kFewestCells) return;
  std::ranges::sort(bends);
  if (bends[bends.size() / 2] <= kMostBend) return;
  fit.warnings.emplace_back(
      "the smooth surface follows the noise of small counts from year to year, as when deaths were "
      "split from groups of ages; use [[method]] adaptive, or fix a larger lambda_tt");
}

bool is_human(int age, double rate) { return rate <= 2 && rate >= (age >= 95 ? 0.1 : 1e-6); }

void check_rates(const Grid& grid, const Settings& settings, Fit& fit) {
  int faults = 0;
  std::size_t first = 0;
  for (std::size_t cell = 0; cell < grid.size(); ++cell) {
    if (!is_human(grid.age(cell), std::exp(fit.log_fitted[cell])) && faults++ == 0) first = cell;
  }
  if (faults == 0) return;
  fit.warnings.push_back(
      fmt::format("the fitted rate is not one that people have in {} of the cells, such as {:.3g} "
                  "at age {} in {}; {}",
                  faults, std::exp(fit.log_fitted[first]), grid.age(first), grid.year(first),
                  settings.safeguards == Safeguards::off
                      ? "use [[safeguards]] on, or leave out those ages"
                      : "check the data and their units, or leave out those ages"));
}

}  // namespace

void check_fit(const Observations& cells, const Settings& settings, Fit& fit) {
  mark_cells_without_data(cells, fit);
  if (cells.is_plain) return;
  check_deaths(cells, settings, fit);
  check_expectancy(cells, settings, fit);
  if (fit.search) check_roughness(cells, fit);
  check_rates(cells.grid, settings, fit);
}

}  // namespace marzipan
