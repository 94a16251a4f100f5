#include "smooth/safeguards/plateau.hpp"

#include <algorithm>
#include <cmath>

namespace marzipan::safeguards {
namespace {

constexpr double kKnee = -0.35;  // ln 0.7
constexpr int kYoungestLevelled = 80;
constexpr double kFirmExposure = 50;  // in person-years

}  // namespace

double under_ceiling(int age, double log_rate) {
  if (log_rate <= kKnee || age < kYoungestLevelled) return log_rate;
  return kKnee * (1 - std::tanh(1 - log_rate / kKnee));
}

std::vector<bool> level_off(const Observations& cells, const Pool& pool, Fit& fit) {
  const Grid& grid = cells.grid;
  std::vector<bool> changed(grid.size(), false);
  for (int year = grid.years.first; year <= grid.years.last; ++year) {
    int oldest = grid.ages.last;
    while (oldest > grid.ages.first && cells.kind[grid.cell(oldest, year)] == CellKind::missing)
      --oldest;
    for (int age = std::max(grid.ages.first, kYoungestLevelled); age <= grid.ages.last; ++age) {
      const std::size_t cell = grid.cell(age, year);
      if (cells.exposure[cell] >= kFirmExposure) continue;
      const double own = under_ceiling(age, fit.log_fitted[cell]);
      const bool is_adrift = age > oldest && pool.share(cell) == 0;
      const double log_rate =
          is_adrift ? std::max(own, fit.log_fitted[grid.cell(age - 1, year)]) : own;
      for (auto* bound : {&fit.log_interval.lower, &fit.log_interval.upper}) {
        if (!bound->empty()) (*bound)[cell] = under_ceiling(age, (*bound)[cell]) + (log_rate - own);
      }
      if (log_rate == fit.log_fitted[cell]) continue;
      changed[cell] = true;
      fit.log_smooth[cell] = log_rate - fit.cohort_effect[cell] - fit.period_effect[cell];
      fit.log_fitted[cell] =
          fit.log_smooth[cell] + fit.cohort_effect[cell] + fit.period_effect[cell];
    }
  }
  return changed;
}

}  // namespace marzipan::safeguards
