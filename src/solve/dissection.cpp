#include "solve/dissection.hpp"

#include <camd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <new>

namespace marzipan::solve {
namespace {

// A cut takes the unknowns at or below some level that have a neighbour above it. Second
// differences need two unknowns a step whether the cut is straight or diagonal, and a diagonal step
// is the longer, so diagonal cuts often win.
constexpr std::array<Site, 8> kDirections{
    {{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, -1}, {-1, 1}, {1, 1}, {-1, -1}}};

constexpr std::size_t kSmallestRegion = 32;

struct Node {
  int unknown;
  std::array<int, kDirections.size()> level;
  std::array<int, kDirections.size()> reach;  // the highest level among its neighbours
};

struct Cut {
  std::size_t direction = 0;
  int level = 0;
  double cost = std::numeric_limits<double>::infinity();
};

// The cut with the fewest unknowns for each pair that it parts.
Cut best_cut(std::span<const Node> region, std::size_t direction) {
  int lowest = std::numeric_limits<int>::max();
  int highest = std::numeric_limits<int>::min();
  for (const Node& node : region) {
    lowest = std::min(lowest, node.level[direction]);
    highest = std::max(highest, node.level[direction]);
  }
  std::vector<int> entering(highest - lowest + 1);
  std::vector<int> leaving(entering.size());
  for (const Node& node : region) {
    ++entering[node.level[direction] - lowest];
    ++leaving[std::min(node.reach[direction], highest) - lowest];
  }
  Cut best;
  double below = 0;
  auto above = static_cast<double>(region.size());
  for (int level = lowest; level < highest; ++level) {
    above -= entering[level - lowest];
    below += leaving[level - lowest];
    const double separator = static_cast<double>(region.size()) - above - below;
    const double cost = (separator + 1) / (above * below);
    if (cost < best.cost) best = {direction, level, cost};
  }
  return best;
}

// Marks the separator of each region with its depth; what is left stays at 0.
void split(std::span<Node> region, int depth, double diagonal_price, std::vector<int>& depths) {
  if (region.size() <= kSmallestRegion) return;
  Cut cut;
  for (std::size_t direction = 0; direction < kDirections.size(); ++direction) {
    Cut candidate = best_cut(region, direction);
    if (kDirections[direction].x * kDirections[direction].y != 0) candidate.cost *= diagonal_price;
    if (candidate.cost < cut.cost) cut = candidate;
  }
  if (std::isinf(cut.cost)) return;
  const auto above = std::partition(region.begin(), region.end(), [&](const Node& node) {
    return node.reach[cut.direction] <= cut.level;
  });
  const auto separator = std::partition(
      above, region.end(), [&](const Node& node) { return node.level[cut.direction] > cut.level; });
  for (const Node& node : std::span(separator, region.end())) depths[node.unknown] = depth;
  split({region.begin(), above}, depth + 1, diagonal_price, depths);
  split({above, separator}, depth + 1, diagonal_price, depths);
}

std::vector<Node> make_nodes(const Graph& graph, std::span<const Site> sites, int count) {
  const auto level = [&](int unknown, std::size_t direction) {
    return sites[unknown].x * kDirections[direction].x +
           sites[unknown].y * kDirections[direction].y;
  };
  std::vector<Node> nodes(count);
  for (int unknown = 0; unknown < count; ++unknown) {
    Node& node = nodes[unknown];
    node.unknown = unknown;
    for (std::size_t direction = 0; direction < kDirections.size(); ++direction) {
      node.level[direction] = node.reach[direction] = level(unknown, direction);
      for (const int other : graph[unknown]) {
        if (other >= count) break;
        node.reach[direction] = std::max(node.reach[direction], level(other, direction));
      }
    }
  }
  return nodes;
}

}  // namespace

std::vector<int> dissect(const Graph& graph, std::span<const Site> sites, int kept,
                         double diagonal_price) {
  std::vector<int> stage(graph.size(), 0);
  if (!sites.empty()) {
    std::vector<Node> nodes = make_nodes(graph, sites, graph.size() - kept);
    split(nodes, 1, diagonal_price, stage);
  }

  // Minimum degree orders the small regions first, then the separators from the deepest up.
  const int deepest = *std::ranges::max_element(stage);
  for (int& depth : stage) depth = depth == 0 ? 0 : deepest + 1 - depth;
  if (kept < graph.size()) std::fill(stage.end() - kept, stage.end(), deepest + 1);
  std::vector<int> order(graph.size());
  if (camd_order(graph.size(), graph.starts.data(), graph.neighbours.data(), order.data(), nullptr,
                 nullptr, stage.data()) < CAMD_OK) {
    throw std::bad_alloc();
  }
  return order;
}

}  // namespace marzipan::solve
