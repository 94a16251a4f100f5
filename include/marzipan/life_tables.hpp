#pragma once

// Life tables; docs/life-tables.md gives the rules.

#include "marzipan/context.hpp"
#include "marzipan/dataset.hpp"

namespace marzipan {
namespace lifetable {

enum class Rules { hmd, elt16 };
enum class OldAges { kannisto, observed };

struct Options {
  Rules rules = Rules::hmd;
  std::optional<Range> cohorts = {};  // years of birth to follow, in place of calendar years
  int group_width = 1;
  std::vector<double> births = {};  // for each part, over the time of its infants' deaths
  std::uint64_t seed = 1;           // for a fit's intervals
  OldAges old_ages = OldAges::kannisto;
  bool smooth_part = false;             // of a fit, without its cohort and period effects
  std::optional<double> interest = {};  // a year, such as 0.023: adds annuities and assurances
};

}  // namespace lifetable

// From observed rates, or those of a fit or a graduation. Observed deaths give intervals for e(x),
// as does a fit that has its own.
Dataset life_tables(const Dataset& source, const lifetable::Options& options = {},
                    const Context& context = {});

}  // namespace marzipan
