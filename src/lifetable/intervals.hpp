#pragma once

// 95% intervals for the expectation of life, and from draws for annuities too.

#include "lifetable/life_tables.hpp"

namespace marzipan::lifetable {

// From the sampling errors of a table's rates, one for each row, by Chiang's method.
void add_sampling_intervals(std::span<const AgeRate> rates, std::vector<LifeRow>& rows);

// With 399 draws, the true value has the same chance of each of the 400 gaps between them, so the
// tenth from either end leaves just 2.5% outside.
inline constexpr int kDraws = 399;

// From draws of a fit's rates.
class Expectancies {
 public:
  // The tables from one draw.
  void add(const LifeTables& tables);

  // None where any draw had no value.
  void set_intervals(LifeTables& tables);

 private:
  struct Drawn {
    std::vector<double> ex;
    std::vector<double> annuity;
  };

  std::map<int, std::vector<Drawn>> drawn_;  // by year, and row
};

}  // namespace marzipan::lifetable
