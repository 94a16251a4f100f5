#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace marzipan::tune {

using Point = std::vector<double>;

// Moves a point to the nearest that is allowed.
using Confine = std::function<void(Point&)>;

// Nelder and Mead's method, one score at a time. A copy can be told imagined scores, to learn which
// points it would ask for next.
class Simplex {
 public:
  struct Outcome {
    double score;
    double chance;
  };

  // The first vertices are `start`, which must be allowed, and a step from it along each axis,
  // backwards if need be.
  Simplex(const Point& start, const Point& steps, const Confine& confine);

  const Point& wanted() const { return wanted_; }
  void tell(double score);

  // One score for each thing that tell() might do next, with a rough chance of it.
  std::vector<Outcome> outcomes() const;

  // Whether a move has just ended, so that spread() means something.
  bool between_moves() const { return phase_ == Phase::reflect; }
  double spread() const { return scores_[ranked_.back()] - scores_[ranked_.front()]; }

 private:
  enum class Phase { fill, reflect, expand, contract_outside, contract_inside };

  void try_along_line(Phase phase, double reach);
  void replace_worst(const Point& point, double score);
  void shrink();
  void next_move();

  const Confine* confine_;
  std::vector<Point> vertices_;
  std::vector<double> scores_;
  std::vector<std::size_t> ranked_;    // best first
  std::vector<std::size_t> unscored_;  // the last is wanted first
  Phase phase_ = Phase::fill;
  Point wanted_;
  Point reflected_;
  double reflected_score_ = 0;
};

}  // namespace marzipan::tune
