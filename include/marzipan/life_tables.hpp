#pragma once

// Life tables; docs/graduation.md gives the rules.

#include "marzipan/context.hpp"
#include "marzipan/dataset.hpp"

namespace marzipan {
namespace lifetable {

enum class Rules { hmd, elt16 };

struct Options {
  Rules rules = Rules::hmd;
  std::optional<Range> cohorts = {};  // years of birth to follow, in place of calendar years
  int group_width = 1;
  std::vector<double> births = {};  // for each part, over the time of its infants' deaths
  std::uint64_t seed = 1;           // for the intervals
};

}  // namespace lifetable

// From observed rates, or those of a fit or a graduation. A fit with intervals gives them for e(x).
Dataset life_tables(const Dataset& source, const lifetable::Options& options = {},
                    const Context& context = {});

}  // namespace marzipan
