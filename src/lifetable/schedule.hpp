#pragma once

// The rates of one life table: those of a year, or along a cohort.

#include <map>
#include <string>

#include "lifetable/rates.hpp"

namespace marzipan::lifetable {

// What the user is warned of. The first leaves no table.
enum class Trouble {
  gap,
  no_end,
  crude,
  bridged,
  projected,
  gives_out,
  empty_group,
  guessed_end,
  too_long
};

struct Schedule {
  std::vector<AgeRate> rates;
  bool is_open = false;  // whether the last is an open group
  std::map<Trouble, std::string> troubles = {};
};

// A short gap in the rates is bridged.
Schedule period_schedule(const Rates& rates, int year);

// From the first age at which the surface has the cohort. One that is still alive ends at its last
// age so far; if that is old, the latest years' rates complete it.
Schedule cohort_schedule(const Rates& rates, int born);

// "age 75", or "ages 75-79".
std::string named(Range ages);

}  // namespace marzipan::lifetable
