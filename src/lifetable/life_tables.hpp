#pragma once

// The life tables of a surface: of each year, or along cohorts.

#include <map>
#include <string>

#include "lifetable/life_table.hpp"

namespace marzipan::lifetable {

struct LifeTables {
  std::map<int, std::vector<LifeRow>> by_year;  // or by year of birth
  std::vector<std::string> warnings;

  // The ages of their surface, by the years from their first to their last.
  Grid grid(const Surface& surface) const {
    return {surface.grid.ages, {by_year.begin()->first, by_year.rbegin()->first}};
  }
};

// From the surface's `rate`. Where the rates give out at high ages, a table closes early; one with
// a gap before that is left out. Both get a warning. Throws InputError if that leaves none.
LifeTables tables_of(const Surface& surface, const Options& options,
                     std::optional<double> births = {});

}  // namespace marzipan::lifetable
