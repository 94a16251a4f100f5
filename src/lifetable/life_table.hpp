#pragma once

// One life table, from central death rates.

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "marzipan/life_tables.hpp"

namespace marzipan::lifetable {

// An age, or a group of ages, and its rate.
struct AgeRate {
  Range ages;
  double rate = 0;
};

struct LifeRow {
  Range ages;
  double mx = 0;
  double qx = 0;
  double ax = 0;  // years lived in the interval by those who die there
  double lx = 0;  // out of 100,000
  double dx = 0;
  double lived = 0;        // Lx
  double lived_after = 0;  // Tx
  double ex = 0;
};

// The last interval is open, and its rate must be above 0. ELT16's rules are for single ages, and
// take the infant's probability of death where births give one.
std::vector<LifeRow> life_table(std::span<const AgeRate> intervals, Sex sex, Rules rules,
                                std::optional<double> infant_q = {});

// The same survivors and years lived, in fewer rows: age 0, then groups that end at multiples of
// `width`.
std::vector<LifeRow> abridge(const std::vector<LifeRow>& rows, int width);

std::string_view to_string(Rules rules);

}  // namespace marzipan::lifetable
