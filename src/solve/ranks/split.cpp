#include "solve/ranks/split.hpp"

#include <algorithm>
#include <numeric>
#include <span>
#include <utility>

#include "core/pack.hpp"

namespace marzipan::solve {
namespace {

// Gives the region to ranks [first, last).
void bisect(const Rows& rows, std::span<int> region, int first, int last,
            std::vector<int>& owners) {
  if (last - first == 1 || region.empty()) {
    for (const int unknown : region) owners[unknown] = first;
    return;
  }
  const auto site = [&](int unknown) {
    return rows.sites.empty() ? Site{unknown, 0} : rows.sites[unknown];
  };
  const auto extent = [&](int Site::*axis) {
    const auto along = [&](int unknown) { return site(unknown).*axis; };
    const auto ends = std::ranges::minmax(region, {}, along);
    return along(ends.max) - along(ends.min);
  };
  const auto key = [&, along_x = extent(&Site::x) >= extent(&Site::y)](int unknown) {
    const Site at = site(unknown);
    return along_x ? std::pair(at.x, at.y) : std::pair(at.y, at.x);
  };
  const int middle = (first + last) / 2;
  const auto cut = region.begin() + std::ssize(region) * (middle - first) / (last - first);
  std::ranges::nth_element(region, cut, {}, key);
  const auto end =
      std::partition(region.begin(), cut, [&](int unknown) { return key(unknown) < key(*cut); });
  bisect(rows, {region.begin(), end}, first, middle, owners);
  bisect(rows, {end, region.end()}, middle, last, owners);
}

// What these rows hold of other owners' unknowns than their first's.
std::vector<int> reached(const Rows& rows, const std::vector<int>& owners) {
  std::vector<int> unknowns;
  for (int row = 0; row < rows.size(); ++row) {
    for (const Term& term : rows[row]) {
      if (owners[term.unknown] != owners[rows[row].front().unknown])
        unknowns.push_back(term.unknown);
    }
  }
  return unknowns;
}

std::vector<int> find_interface(const Rows& own, const std::vector<int>& owners, const Team& team) {
  std::vector<int> all;
  for (const std::string& bytes : team.all_gather(pack(reached(own, owners)))) {
    const auto theirs = unpack<std::vector<int>>(bytes);
    all.insert(all.end(), theirs.begin(), theirs.end());
  }
  std::ranges::sort(all, {}, [&](int unknown) { return std::pair(owners[unknown], unknown); });
  all.erase(std::unique(all.begin(), all.end()), all.end());
  return all;
}

}  // namespace

std::vector<int> assign_owners(const Rows& rows, int ranks) {
  std::vector<int> unknowns(rows.unknowns);
  std::iota(unknowns.begin(), unknowns.end(), 0);
  std::vector<int> owners(rows.unknowns);
  bisect(rows, unknowns, 0, ranks, owners);
  return owners;
}

Block::Block(const Rows& own, const Team& team) : rows{.starts = own.starts, .terms = own.terms} {
  const std::vector<int> shared =
      find_interface(own, own.owners.empty() ? assign_owners(own, 2) : own.owners, team);
  std::vector<bool> is_shared(own.unknowns, false);
  for (const int unknown : shared) is_shared[unknown] = true;
  std::vector<bool> is_used(own.unknowns, false);
  for (const Term& term : own.terms) is_used[term.unknown] = true;

  std::vector<int> local(own.unknowns, -1);
  const auto add = [&](int unknown) {
    local[unknown] = rows.unknowns++;
    original.push_back(unknown);
    if (!own.sites.empty()) rows.sites.push_back(own.sites[unknown]);
  };
  for (int unknown = 0; unknown < own.unknowns; ++unknown) {
    if (own.holds_rows_of(unknown) && !is_shared[unknown]) add(unknown);
  }
  std::vector<int> own_places;
  for (int place = 0; place < std::ssize(shared); ++place) {
    const int unknown = shared[place];
    if (!own.holds_rows_of(unknown) && !is_used[unknown]) continue;
    if (!own.holds_rows_of(unknown)) ghosts.push_back(rows.unknowns);
    own_places.push_back(place);
    add(unknown);
  }
  for (Term& term : rows.terms) term.unknown = local[term.unknown];
  for (const std::string& bytes : team.all_gather(pack(own_places)))
    places.push_back(unpack<std::vector<int>>(bytes));
}

}  // namespace marzipan::solve
