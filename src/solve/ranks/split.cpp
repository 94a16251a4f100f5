#include "solve/ranks/split.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace marzipan::solve {
namespace {

int extent(std::span<const Site> sites, int Site::*axis) {
  const auto [low, high] = std::ranges::minmax(sites, {}, axis);
  return high.*axis - low.*axis;
}

std::vector<int> positions(const std::vector<int>& owners) {
  std::vector<int> next(std::ranges::max(owners) + 2, 0);
  for (const int owner : owners) ++next[owner + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<int> places;
  places.reserve(owners.size());
  for (const int owner : owners) places.push_back(next[owner]++);
  return places;
}

}  // namespace

std::vector<int> assign_owners(const Rows& rows, int ranks) {
  const std::span sites = rows.sites;
  const bool along_x = sites.empty() || extent(sites, &Site::x) >= extent(sites, &Site::y);
  const auto key = [&](int unknown) {
    const auto [x, y] = sites.empty() ? Site{unknown, 0} : sites[unknown];
    return along_x ? std::pair(x, y) : std::pair(y, x);
  };
  std::vector<int> order(rows.unknowns);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, key);
  std::vector<int> owners(order.size());
  for (std::size_t k = 0; k < order.size(); ++k) {
    const bool shares_a_site = k > 0 && key(order[k]) == key(order[k - 1]);
    owners[order[k]] =
        shares_a_site ? owners[order[k - 1]] : static_cast<int>(k * ranks / order.size());
  }
  return owners;
}

LocalRows::LocalRows(const Rows& own) : rows{.starts = own.starts, .terms = own.terms} {
  const std::vector<int> owners =
      own.owners.empty() ? std::vector(own.unknowns, own.rank) : own.owners;
  const std::vector<int> places = positions(owners);
  std::vector<int> local(own.unknowns, -1);
  const auto number = [&](int unknown) {
    if (local[unknown] < 0) {
      local[unknown] = rows.unknowns++;
      original.push_back(unknown);
      position.push_back(places[unknown]);
    }
    return local[unknown];
  };
  for (int unknown = 0; unknown < own.unknowns; ++unknown) {
    if (owners[unknown] == own.rank) number(unknown);
  }
  owned = rows.unknowns;
  for (Term& term : rows.terms) term.unknown = number(term.unknown);
}

}  // namespace marzipan::solve
