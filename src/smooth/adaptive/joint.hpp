#pragma once

// Several populations as one surface that they share, and a departure from it for each. Where there
// are both sexes of several populations, each sex has a departure too.
//
// Poisson counts come apart into their total, and its multinomial shares. The shared surface is
// fitted to the totals, and the departures to the shares, in which all that is common cancels. So
// the layers' errors are independent, their variances add, and each departure is a small fit of its
// own. With the share s of a block's N deaths, its log has the information N s / (1 - s).
//
// A block that has no such total, as one population has it alone or a count in it is withheld, is
// compared with the shared surface itself.

#include "smooth/adaptive/adaptive.hpp"

namespace marzipan::adaptive {

struct Member {
  std::string population;
  Sex sex;
  Observations cells;
};

// For each member, on its own grid. It uses the threads of the execution, and no other rank. Throws
// InputError if the members overlap.
std::vector<std::pair<Choice, Fit>> fit_jointly(const std::vector<Member>& members,
                                                const Settings& settings,
                                                const Execution& execution);

// As draw_errors(), for one member alone, in units of each cell's standard error. The others' data
// are taken to be like its own, times what `saved` says.
void draw_joint_errors(const Surface& surface, const Settings& settings,
                       std::span<const double> saved, int count, std::uint64_t seed,
                       const TakeDraw& take);

}  // namespace marzipan::adaptive
