#include "solve/graph.hpp"

#include <algorithm>
#include <numeric>

namespace marzipan::solve {

Graph::Graph(const Rows& rows) : starts{0} {
  std::vector<int> first_use(rows.unknowns + 1, 0);
  for (const Term& term : rows.terms) ++first_use[term.unknown];
  std::partial_sum(first_use.begin(), first_use.end(), first_use.begin());
  std::vector<int> uses(rows.terms.size());
  for (int row = 0; row < rows.size(); ++row) {
    for (const Term& term : rows[row]) uses[--first_use[term.unknown]] = row;
  }

  std::vector<int> last_seen_from(rows.unknowns, -1);
  for (int unknown = 0; unknown < rows.unknowns; ++unknown) {
    neighbours.push_back(unknown);
    last_seen_from[unknown] = unknown;
    for (int use = first_use[unknown]; use < first_use[unknown + 1]; ++use) {
      for (const Term& term : rows[uses[use]]) {
        if (last_seen_from[term.unknown] != unknown) neighbours.push_back(term.unknown);
        last_seen_from[term.unknown] = unknown;
      }
    }
    std::sort(neighbours.begin() + starts.back(), neighbours.end());
    starts.push_back(static_cast<int>(neighbours.size()));
  }
}

}  // namespace marzipan::solve
