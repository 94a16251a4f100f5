// The problem with its residuals squared: minimise sum above max(r, 0)^2 + below min(r, 0)^2. Each
// Newton step takes every row's cost from the side that it is on. With even costs one step is
// exact, and the next shows it.
#if defined(MARZIPAN_SQUARES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MARZIPAN_SQUARES_INL
#undef MARZIPAN_SQUARES_INL
#else
#define MARZIPAN_SQUARES_INL
#endif

#include <cmath>
#include <vector>

#include "solve/buffer.hpp"
#include "solve/engine.hpp"
#include "solve/simd/packs-inl.hpp"
#include "solve/stopping.hpp"

HWY_BEFORE_NAMESPACE();
namespace marzipan::solve::HWY_NAMESPACE {

template <class D, class System>
class Squares final : public Engine {
 public:
  template <class Pattern>
  Squares(const Pattern& pattern, const Rows& rows, std::vector<int> order)
      : rows_(rows),
        order_(std::move(order)),
        system_(pattern),
        weights_(rows.size() * kLanes),
        step_(rows.unknowns * kLanes) {}

  void solve(std::span<const Problem> problems, const Goal& goal,
             std::span<Solution> solutions) override {
    const FlushDenormals flush;
    std::vector<Lane> lanes(problems.size());
    for (std::size_t lane = 0; lane < lanes.size(); ++lane) {
      for (const int unknown : order_) lanes[lane].z.push_back(problems[lane].start[unknown]);
    }
    weights().clear(rows_.size());
    for (int iteration = 0; !std::ranges::all_of(lanes, &Lane::finished); ++iteration) {
      step().clear(rows_.unknowns);
      for (std::size_t lane = 0; lane < lanes.size(); ++lane)
        pose(problems[lane], lanes[lane], lane);
      system_.factor_and_solve(weights_.data(), step_.data());
      for (std::size_t lane = 0; lane < lanes.size(); ++lane) {
        if (lanes[lane].finished) continue;
        solutions[lane].iterations = iteration;
        advance(lanes[lane], lane, goal, solutions[lane]);
      }
    }
  }

  void use_threads(int threads) override { system_.use_threads(threads); }

 private:
  static constexpr std::size_t kLanes = Packs<D>::kLanes;
  static constexpr int kMostIterations = 50;

  struct Lane {
    std::vector<double> z;
    std::vector<double> slope;  // R'Wr
    double objective = 0;
    double negligible = 0;
    bool finished = false;
  };

  Packs<D> weights() const { return {weights_.data()}; }
  Packs<D> step() const { return {step_.data()}; }

  void pose(const Problem& problem, Lane& own, std::size_t lane) {
    own.slope.assign(rows_.unknowns, 0);
    own.objective = 0;
    own.negligible = 1e-30;
    for (int row = 0; row < rows_.size(); ++row) {
      const double r = residual(rows_, problem, own.z, row);
      const double weight = weights().at(row, lane) =
          r > 0 ? problem.above[row] : problem.below[row];
      if (weight == 0) continue;
      own.objective += weight * r * r;
      own.negligible += 1e-12 * weight * problem.target[row] * problem.target[row];
      for (const Term& term : rows_[row]) own.slope[term.unknown] += term.value * weight * r;
    }
    for (int k = 0; k < rows_.unknowns; ++k) step().at(k, lane) = own.slope[k];
  }

  // The gap is what the step would gain.
  void advance(Lane& own, std::size_t lane, const Goal& goal, Solution& solution) const {
    double gain = 0;
    solution.z.resize(rows_.unknowns);
    for (int k = 0; k < rows_.unknowns; ++k) {
      gain += own.slope[k] * step().at(k, lane);
      solution.z[order_[k]] = own.z[k];
      own.z[k] += step().at(k, lane);
    }
    solution.objective = own.objective;
    solution.gap = std::abs(gain) / std::max(own.objective, own.negligible);
    solution.status = solution.gap <= goal.gap ? Status::optimal : Status::iteration_limit;
    own.finished = solution.gap <= goal.gap ||
                   solution.iterations >= goal.max_iterations.value_or(kMostIterations);
  }

  const Rows& rows_;
  std::vector<int> order_;
  System system_;
  Buffer<double> weights_;
  Buffer<double> step_;
};

}  // namespace marzipan::solve::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
