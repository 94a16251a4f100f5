#pragma once

// The life tables of a surface: of each year, or along cohorts.

#include <map>
#include <string>

#include "lifetable/rates.hpp"

namespace marzipan::lifetable {

struct LifeTables {
  std::map<int, std::vector<LifeRow>> by_year;  // or by year of birth
  std::vector<std::string> warnings;
};

// A table with a gap that cannot be bridged is left out, with a warning. Throws InputError if that
// leaves none.
LifeTables tables_of(const Rates& rates, const Options& options, std::optional<double> births = {});

}  // namespace marzipan::lifetable
