#pragma once

// A 95% interval for the expectation of life, from draws of the rates. With 399 draws, the true
// value has the same chance of each of the 400 gaps between them, so the tenth from either end
// leaves just 2.5% outside.

#include "lifetable/life_tables.hpp"
#include "marzipan/smooth.hpp"

namespace marzipan::lifetable {

inline constexpr int kDraws = 399;

class Expectancies {
 public:
  // On the grid of the tables from the fitted rates.
  explicit Expectancies(const Grid& grid) : grid_(grid), drawn_(grid.size()) {}

  // The tables from one draw.
  void add(const LifeTables& tables);

  // kMissing where any draw had no value.
  Interval interval();

 private:
  Grid grid_;
  std::vector<std::vector<double>> drawn_;  // by cell
};

}  // namespace marzipan::lifetable
