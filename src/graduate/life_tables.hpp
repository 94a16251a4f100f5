#pragma once

// The life tables of a surface: of each year, or along cohorts.

#include <map>
#include <string>

#include "graduate/life_table.hpp"

namespace marzipan::graduate {

struct LifeOptions {
  Rules rules = Rules::hmd;
  std::optional<Range> cohorts = {};  // years of birth
  int group_width = 1;
  std::optional<double> births = {};  // over the time in which the infants' deaths were counted
};

struct LifeTables {
  std::map<int, std::vector<LifeRow>> by_year;  // or by year of birth
  std::vector<std::string> warnings;
};

// From the surface's `rate`. Where the rates give out at high ages, a table closes early; one with
// a gap before that is left out. Both get a warning. Throws InputError if that leaves none.
LifeTables life_tables(const Surface& surface, const LifeOptions& options);

}  // namespace marzipan::graduate
