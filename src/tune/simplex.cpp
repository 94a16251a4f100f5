#include "tune/simplex.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace marzipan::tune {

Simplex::Simplex(const Point& start, const Point& steps, const Confine& confine)
    : confine_(&confine) {
  vertices_.push_back(start);
  for (std::size_t axis = 0; axis < start.size(); ++axis) {
    const auto stepped = [&](double step) {
      Point vertex = start;
      vertex[axis] += step;
      confine(vertex);
      return vertex;
    };
    Point vertex = stepped(steps[axis]);
    if (std::abs(vertex[axis] - start[axis]) < std::abs(steps[axis]) / 2)
      vertex = stepped(-steps[axis]);
    vertices_.push_back(vertex);
  }
  scores_.resize(vertices_.size());
  ranked_.resize(vertices_.size());
  std::iota(ranked_.begin(), ranked_.end(), 0);
  unscored_.assign(ranked_.rbegin(), ranked_.rend());
  next_move();
}

void Simplex::tell(double score) {
  const double worst = scores_[ranked_.back()];
  switch (phase_) {
    case Phase::fill:
      scores_[unscored_.back()] = score;
      unscored_.pop_back();
      return next_move();
    case Phase::reflect:
      reflected_ = wanted_;
      reflected_score_ = score;
      if (score < scores_[ranked_.front()]) return try_along_line(Phase::expand, 2);
      if (score < scores_[ranked_[ranked_.size() - 2]]) return replace_worst(wanted_, score);
      return score < worst ? try_along_line(Phase::contract_outside, 0.5)
                           : try_along_line(Phase::contract_inside, -0.5);
    case Phase::expand:
      return score < reflected_score_ ? replace_worst(wanted_, score)
                                      : replace_worst(reflected_, reflected_score_);
    case Phase::contract_outside:
      return score <= reflected_score_ ? replace_worst(wanted_, score) : shrink();
    case Phase::contract_inside:
      return score < worst ? replace_worst(wanted_, score) : shrink();
  }
}

std::vector<Simplex::Outcome> Simplex::outcomes() const {
  const double best = scores_[ranked_.front()];
  const double next_worst = scores_[ranked_[ranked_.size() - 2]];
  const double worst = scores_[ranked_.back()];
  const double middling = (best + next_worst) / 2;
  switch (phase_) {
    case Phase::fill:
      return {{best, unscored_.size() > 1 ? 1 : 0.2}};
    case Phase::reflect:
      return {
          {best - 1, 0.25}, {middling, 0.4}, {(next_worst + worst) / 2, 0.08}, {worst + 1, 0.27}};
    case Phase::expand:
      return {{reflected_score_ - 1, 0.4}, {reflected_score_ + 1, 0.6}};
    default:
      return {{middling, 0.85}};
  }
}

// The centre of the other vertices, plus `reach` times the way to it from the worst. The sum goes
// by position, not rank, so that an imagined score leads to exactly the point that a real one does.
void Simplex::try_along_line(Phase phase, double reach) {
  const std::size_t worst = ranked_.back();
  for (std::size_t axis = 0; axis < wanted_.size(); ++axis) {
    double centre = 0;
    for (std::size_t vertex = 0; vertex < vertices_.size(); ++vertex) {
      if (vertex != worst) centre += vertices_[vertex][axis];
    }
    centre /= static_cast<double>(wanted_.size());
    wanted_[axis] = centre + reach * (centre - vertices_[worst][axis]);
  }
  (*confine_)(wanted_);
  phase_ = phase;
}

void Simplex::replace_worst(const Point& point, double score) {
  vertices_[ranked_.back()] = point;
  scores_[ranked_.back()] = score;
  next_move();
}

void Simplex::shrink() {
  const Point& best = vertices_[ranked_.front()];
  unscored_.assign(ranked_.begin() + 1, ranked_.end());
  for (const std::size_t vertex : unscored_) {
    std::ranges::transform(vertices_[vertex], best, vertices_[vertex].begin(),
                           [](double a, double b) { return (a + b) / 2; });
  }
  next_move();
}

void Simplex::next_move() {
  if (!unscored_.empty()) {
    phase_ = Phase::fill;
    wanted_ = vertices_[unscored_.back()];
    return;
  }
  std::ranges::stable_sort(ranked_, {}, [&](std::size_t vertex) { return scores_[vertex]; });
  try_along_line(Phase::reflect, 1);
}

}  // namespace marzipan::tune
