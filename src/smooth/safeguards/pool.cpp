#include "smooth/safeguards/pool.hpp"

#include <algorithm>
#include <cmath>

#include "smooth/adaptive/adaptive.hpp"
#include "smooth/gaps.hpp"

namespace marzipan::safeguards {
namespace {

// In expected deaths. The median of a Poisson count is about 1/6 under its mean: 2% at 8.
constexpr double kThick = 8;
constexpr double kThin = 4;

constexpr int kYearsAround = 3;
constexpr int kAgesAround = 15;  // that the pilot has on each side of the thin ones
constexpr int kFullyOldAge = 90;
constexpr std::size_t kMostPilotCells = 200'000;

// The method needs the first number of cells; and the second, unless fewer than that are thin.
constexpr std::size_t kFewestThick = 10;
constexpr std::size_t kEnoughThick = 50;

// The method cannot hold the steep fall after birth on few deaths, so ages 0 and 1 both go by those
// of age 1, and need so many times more.
constexpr double kInfantNeed = 3;

// A cell with none takes those around it, but the oldest die out at about this rate with age.
constexpr double kOldestLogSurvival = -1.1;

std::vector<double> log_exposures(const Observations& cells) {
  const Grid& grid = cells.grid;
  std::vector<double> logs(grid.size());
  std::ranges::transform(cells.exposure, logs.begin(), [](double each) { return std::log(each); });
  for (int year = grid.years.first; year <= grid.years.last; ++year) {
    int oldest = grid.ages.last;
    while (oldest > grid.ages.first && cells.kind[grid.cell(oldest, year)] == CellKind::missing)
      --oldest;
    for (int age = oldest + 1; oldest >= kOldAge && age <= grid.ages.last; ++age)
      logs[grid.cell(age, year)] = logs[grid.cell(age - 1, year)] + kOldestLogSurvival;
  }
  bridge_years(grid, logs);
  bridge_ages(grid, logs);
  return logs;
}

bool has_few_deaths(const Observations& cells, int age) {
  const Range years = cells.grid.years;
  for (int year = years.first; year <= years.last; ++year) {
    double deaths = 0;
    double counted = 0;
    for (int near = year - kYearsAround; near <= year + kYearsAround; ++near) {
      if (!years.contains(near) || !cells.has_counts(cells.grid.cell(age, near))) continue;
      deaths += cells.deaths[cells.grid.cell(age, near)];
      ++counted;
    }
    if (deaths < kThick * (age == 1 && cells.grid.ages.first == 0 ? kInfantNeed : 1) * counted)
      return true;
  }
  return false;
}

bool has_counted_deaths(const Observations& cells) {
  for (std::size_t cell = 0; cell < cells.kind.size(); ++cell) {
    if (cells.kind[cell] == CellKind::observed && cells.has_counts(cell)) return true;
  }
  return false;
}

}  // namespace

std::optional<Range> suspect_ages(const Observations& cells, Reach reach) {
  if (reach == Reach::none || !has_counted_deaths(cells)) return std::nullopt;
  const Range all = cells.grid.ages;
  std::optional<Range> suspects;
  for (int age = reach == Reach::all_ages ? all.first : std::max(all.first, kOldAge);
       age <= all.last; ++age) {
    if (has_few_deaths(cells, age)) suspects = {suspects ? suspects->first : age, age};
  }
  return suspects;
}

Pool::Pool(const Observations& cells, Reach reach, bool takes_all)
    : grid_(cells.grid),
      thick_ages_(grid_.ages),
      reach_(reach),
      seen_(cells.kind),
      shares_(grid_.size(), 0),
      takes_all_(takes_all) {
  if (!takes_all_) pool_thin_cells(cells);
  if (!takes_all_) return;
  if (pilot_.log_fitted.size() < grid_.size()) run_pilot(cells, grid_.ages);
  std::ranges::fill(shares_, 1);
}

void Pool::pool_thin_cells(const Observations& cells) {
  const std::optional<Range> suspects = suspect_ages(cells, reach_);
  if (!suspects) return;
  const Range all = grid_.ages;
  Range ages{
      std::max(suspects->first - kAgesAround, all.first),
      suspects->last >= kOldAge ? all.last : std::min(suspects->last + kAgesAround, all.last)};
  if (ages.first == 1) ages.first = all.first;
  if (!has_counted_deaths(cells.at_ages(ages))) ages = all;
  if (Grid{ages, grid_.years}.size() > kMostPilotCells) return;
  run_pilot(cells, ages);
  find_shares(cells);

  const Observations left = thick(cells);
  const std::size_t hidden = left.count(CellKind::missing) - cells.count(CellKind::missing);
  takes_all_ =
      hidden > 0 && left.count(CellKind::observed) < std::clamp(hidden, kFewestThick, kEnoughThick);
  if (takes_all_ || reach_ == Reach::oldest_ages) return;

  const auto is_own = [](double share) { return share < 1; };
  const int youngest = grid_.age(std::ranges::find_if(shares_, is_own) - shares_.begin());
  const int oldest =
      grid_.age(shares_.rend() - std::find_if(shares_.rbegin(), shares_.rend(), is_own) - 1);
  thick_ages_ = {std::max(youngest - 1, all.first), std::min(oldest + 1, all.last)};
  if (thick_ages_.size() < 3) thick_ages_ = all;
}

void Pool::run_pilot(const Observations& cells, Range ages) {
  pilot_ = adaptive::pilot(cells.at_ages(ages));
  first_cell_ = grid_.cell(ages.first, grid_.years.first);
  for (std::size_t own = 0; own < pilot_.log_fitted.size(); ++own) {
    if (std::ranges::binary_search(pilot_.periods, grid_.year(own))) continue;
    pilot_.period_effect[own] = 0;  // it may be noise
    pilot_.log_fitted[own] = pilot_.log_smooth[own];
  }
}

// By the pilot's smooth part, so that a cell's own luck has no say in whether it is pooled.
void Pool::find_shares(const Observations& cells) {
  const std::vector<double> log_exposure = log_exposures(cells);
  for (std::size_t own = 0; own < pilot_.log_smooth.size(); ++own) {
    const std::size_t cell = first_cell_ + own;
    if (cells.kind[cell] != CellKind::missing && !cells.has_counts(cell)) continue;
    const bool is_infant = grid_.age(cell) <= 1 && grid_.ages.first == 0 && grid_.ages.last >= 1;
    const std::size_t judged = is_infant ? grid_.cell(1, grid_.year(cell)) : cell;
    const double log_expected = log_exposure[judged] + pilot_.log_smooth[judged - first_cell_] -
                                (is_infant ? std::log(kInfantNeed) : 0);
    shares_[cell] =
        std::clamp((std::log(kThick) - log_expected) / std::log(kThick / kThin), 0.0, 1.0);
    if (reach_ == Reach::oldest_ages)
      shares_[cell] *=
          std::clamp((grid_.age(cell) - kOldAge + 1.0) / (kFullyOldAge - kOldAge + 1), 0.0, 1.0);
  }
}

Observations Pool::thick(const Observations& cells) const {
  if (reach_ != Reach::all_ages) return cells;
  Folds pooled(shares_.size());
  std::ranges::transform(shares_, pooled.begin(), [](double share) { return share == 1 ? 1 : 0; });
  return cells.without(pooled, 1).at_ages(thick_ages_);
}

std::vector<double> Pool::widened(const std::vector<double>& some) const {
  std::vector<double> all(grid_.size(), 0);
  std::ranges::copy(some, &all[first_thick_cell()]);
  return all;
}

bool Pool::is_blind_to(const Folds& folds, int fold) const {
  for (std::size_t cell = 0; cell < folds.size(); ++cell) {
    if (folds[cell] == fold && seen_[cell] != CellKind::missing) return false;
  }
  return true;
}

double Pool::blended(std::size_t cell, double log_fitted) const {
  if (shares_[cell] == 0) return log_fitted;
  return std::lerp(log_fitted, pilot_.log_fitted[cell - first_cell_], shares_[cell]);
}

void Pool::blend(Fit& fit) const {
  for (auto* part : {&fit.log_fitted, &fit.log_smooth, &fit.cohort_effect, &fit.period_effect})
    *part = widened(*part);
  for (std::size_t cell = 0; cell < shares_.size(); ++cell) {
    if (shares_[cell] == 0) continue;
    const bool has_ridge = std::ranges::binary_search(fit.periods, grid_.year(cell));
    const double period = has_ridge ? pilot_.period_effect[cell - first_cell_] : 0;
    fit.log_fitted[cell] = blended(cell, fit.log_fitted[cell]);
    fit.cohort_effect[cell] = std::lerp(fit.cohort_effect[cell], 0.0, shares_[cell]);
    fit.period_effect[cell] = std::lerp(fit.period_effect[cell], period, shares_[cell]);
    fit.log_smooth[cell] = fit.log_fitted[cell] - fit.cohort_effect[cell] - fit.period_effect[cell];
    fit.log_fitted[cell] = fit.log_smooth[cell] + fit.cohort_effect[cell] + fit.period_effect[cell];
  }
}

}  // namespace marzipan::safeguards
