#include "lifetable/intervals.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace marzipan::lifetable {

// An error in one row's q costs each of the further dead the years that they had left, and reaches
// a younger age in proportion to the survivors. Own errors add as squares, and shared ones as they
// are. The interval is symmetric in ln e, so it stays above 0.
void add_sampling_intervals(std::span<const AgeRate> rates, std::vector<LifeRow>& rows) {
  constexpr double kNormal975 = 1.959964;
  double own_variance = 0;
  std::array<double, 3> shared{};
  for (std::size_t k = rows.size(); k-- > 0;) {
    LifeRow& row = rows[k];
    const double p = 1 - row.qx;
    const double response =  // of e, to the log rate
        k + 1 == rows.size() ? row.ex
                             : row.qx * std::sqrt(p) * (row.ages.size() - row.ax + rows[k + 1].ex);
    own_variance = std::pow(response * rates[k].own_error, 2) + p * p * own_variance;
    for (std::size_t j = 0; j < shared.size(); ++j)
      shared[j] = response * rates[k].shared_errors[j] + p * shared[j];
    const double variance =
        std::inner_product(shared.begin(), shared.end(), shared.begin(), own_variance);
    const double factor = std::exp(kNormal975 * std::sqrt(variance) / row.ex);
    if (variance == 0 || !std::isfinite(factor)) continue;
    row.ex_lower = row.ex / factor;
    row.ex_upper = row.ex * factor;
  }
}

void Expectancies::add(const LifeTables& tables) {
  for (const auto& [year, rows] : tables.by_year) {
    auto& drawn = drawn_[year];
    drawn.resize(std::max(drawn.size(), rows.size()));
    for (std::size_t k = 0; k < rows.size(); ++k) {
      if (std::isfinite(rows[k].ex)) drawn[k].ex.push_back(rows[k].ex);
      if (std::isfinite(rows[k].annuity_due)) drawn[k].annuity.push_back(rows[k].annuity_due);
    }
  }
}

void Expectancies::set_intervals(LifeTables& tables) {
  constexpr int kInEachTail = (kDraws + 1) / 40;
  const auto set = [](std::vector<double>& values, double& lower, double& upper) {
    if (values.size() != kDraws) return;
    std::ranges::sort(values);
    lower = values[kInEachTail - 1];
    upper = values[kDraws - kInEachTail];
  };
  for (auto& [year, rows] : tables.by_year) {
    auto& drawn = drawn_[year];
    for (std::size_t k = 0; k < std::min(rows.size(), drawn.size()); ++k) {
      set(drawn[k].ex, rows[k].ex_lower, rows[k].ex_upper);
      set(drawn[k].annuity, rows[k].annuity_lower, rows[k].annuity_upper);
    }
  }
}

}  // namespace marzipan::lifetable
