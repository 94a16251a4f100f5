#include "tune/nelder_mead.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

namespace marzipan::tune {
namespace {

using Known = std::map<Point, double>;

constexpr double kWorst = std::numeric_limits<double>::max() / 4;

void learn(const Score& score, const std::vector<Point>& points, Known& known) {
  const std::vector<double> scores = score(points);
  for (std::size_t i = 0; i < points.size(); ++i) {
    known[points[i]] = std::isfinite(scores[i]) ? scores[i] : kWorst;
  }
}

Point best_start(const Score& score, const Search& search, Known& known) {
  std::vector<Point> starts = search.starts;
  std::ranges::for_each(starts, search.confine);
  if (starts.size() == 1) return starts.front();
  learn(score, starts, known);
  return std::ranges::min(starts, {}, [&](const Point& start) { return known.at(start); });
}

// The point that the simplex wants, then those that it is most likely to want after it.
std::vector<Point> likely_points(const Simplex& simplex, const Known& known, std::size_t width) {
  constexpr double kLeastChance = 0.02;
  constexpr int kMostFutures = 200;
  std::vector<Point> points;
  std::multimap<double, Simplex, std::greater<>> futures{{1.0, simplex}};
  for (int seen = 0; seen < kMostFutures && !futures.empty() && points.size() < width; ++seen) {
    const auto future = futures.extract(futures.begin());
    const Simplex& state = future.mapped();
    const auto found = known.find(state.wanted());
    if (found == known.end() && std::ranges::find(points, state.wanted()) == points.end()) {
      points.push_back(state.wanted());
    }
    for (const auto& [score, chance] : found == known.end()
                                           ? state.outcomes()
                                           : std::vector<Simplex::Outcome>{{found->second, 1}}) {
      if (future.key() * chance < kLeastChance) continue;
      futures.emplace(future.key() * chance, state)->second.tell(score);
    }
  }
  return points;
}

// A search takes about ten scores for each axis; past that, the end is always a little way off.
double share_done(int evaluations, std::size_t axes) {
  const double usual = 10.0 * static_cast<double>(axes);
  return evaluations / std::max(usual, evaluations + usual / 4);
}

}  // namespace

Minimum nelder_mead(const Score& score, const Search& search) {
  Known known;
  Simplex simplex(best_start(score, search, known), search.steps, search.confine);
  Minimum best{simplex.wanted(), kWorst};
  while (!best.converged && best.evaluations < search.max_evaluations) {
    if (!known.contains(simplex.wanted())) {
      learn(score, likely_points(simplex, known, std::max<std::size_t>(search.width, 1)), known);
    }
    const double value = known.at(simplex.wanted());
    if (value < best.score) {
      best.point = simplex.wanted();
      best.score = value;
    }
    simplex.tell(value);
    best.converged =
        simplex.between_moves() &&
        simplex.spread() <= std::max(search.tolerance * std::abs(best.score), search.negligible);
    search.progress(share_done(++best.evaluations, search.steps.size()));
  }
  return best;
}

}  // namespace marzipan::tune
