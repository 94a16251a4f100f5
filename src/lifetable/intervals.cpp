#include "lifetable/intervals.hpp"

#include <algorithm>
#include <cmath>

namespace marzipan::lifetable {

void Expectancies::add(const LifeTables& tables) {
  for (const auto& [year, rows] : tables.by_year) {
    for (const LifeRow& row : rows) {
      if (grid_.years.contains(year) && std::isfinite(row.ex))
        drawn_[grid_.cell(row.ages.first, year)].push_back(row.ex);
    }
  }
}

Interval Expectancies::interval() {
  constexpr int kInEachTail = (kDraws + 1) / 40;
  Interval interval;
  for (std::vector<double>& values : drawn_) {
    std::ranges::sort(values);
    const bool is_known = values.size() == kDraws;
    interval.lower.push_back(is_known ? values[kInEachTail - 1] : kMissing);
    interval.upper.push_back(is_known ? values[kDraws - kInEachTail] : kMissing);
  }
  return interval;
}

}  // namespace marzipan::lifetable
