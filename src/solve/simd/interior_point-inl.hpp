// Mehrotra's predictor-corrector, written once for every back end.
//
// A System solves the normal equations in place, for all the lanes of D at once:
//   factor_and_solve(q, b)   factors R' diag(q) R, and solves
//   solve(b)                 solves with the same factor
//   use_threads(count)       for both
#if defined(MARZIPAN_INTERIOR_POINT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MARZIPAN_INTERIOR_POINT_INL
#undef MARZIPAN_INTERIOR_POINT_INL
#else
#define MARZIPAN_INTERIOR_POINT_INL
#endif

#include <algorithm>
#include <vector>

#include "core/cancel.hpp"
#include "solve/engine.hpp"
#include "solve/simd/point-inl.hpp"
#include "solve/stopping.hpp"

HWY_BEFORE_NAMESPACE();
namespace marzipan::solve::HWY_NAMESPACE {

template <class D, class System>
class InteriorPoint final : public Engine {
 public:
  template <class Pattern>
  InteriorPoint(const Pattern& pattern, const Rows& rows, std::vector<int> order,
                const Peers<D>& peers = {})
      : order_(std::move(order)),
        team_(*peers.team),
        system_(pattern),
        point_(rows, order_, peers) {}

  void solve(std::span<const Problem> problems, const Goal& goal,
             std::span<Solution> solutions) override {
    const FlushDenormals flush;
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      rules_[lane] =
          lane < problems.size() ? StoppingRule(problems[lane], goal, team_) : StoppingRule();
    }
    point_.start(problems);
    for (int iteration = 0; collect(iteration, problems, solutions); ++iteration) {
      stop_if_cancelled();
      system_.factor_and_solve(point_.scaling(), point_.direction());
      const auto mu = point_.predict(goal.gently ? goal.gap / 2 : 0);
      system_.solve(point_.direction());
      point_.advance(point_.correct(mu));
    }
  }

  void use_threads(int threads) override {
    system_.use_threads(threads);
    point_.use_threads(threads);
  }

  void refactor() override {
    const FlushDenormals flush;
    system_.factor_and_solve(point_.scaling(), point_.direction());
  }

 private:
  static constexpr std::size_t kLanes = Packs<D>::kLanes;

  static std::array<Standing, kLanes> by_lane(const typename Point<D>::Measure& measure) {
    const auto objective = to_array<D>(measure.objective);
    const auto gap = to_array<D>(measure.gap);
    const auto infeasibility = to_array<D>(measure.infeasibility);
    std::array<Standing, kLanes> lanes;
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      lanes[lane] = {objective[lane], gap[lane], infeasibility[lane]};
    }
    return lanes;
  }

  // Keeps the best point of each lane that is near its end, and says whether any lane goes on. A
  // finished lane still turns with the others, but its solution is never touched again.
  bool collect(int iteration, std::span<const Problem> problems, std::span<Solution> solutions) {
    const auto estimates = by_lane(point_.estimate());
    for (std::size_t lane = 0; lane < kLanes; ++lane)
      rules_[lane].begin(iteration, estimates[lane]);
    if (std::ranges::none_of(rules_, &StoppingRule::measuring)) return true;

    const auto measures = by_lane(point_.measure());
    for (std::size_t lane = 0; lane < problems.size(); ++lane) {
      if (rules_[lane].measuring() && rules_[lane].record(measures[lane], solutions[lane])) {
        point_.read(lane, problems[lane], solutions[lane].z);
      }
    }
    return !std::ranges::all_of(rules_, &StoppingRule::finished);
  }

  std::vector<int> order_;
  const Team& team_;
  System system_;
  Point<D> point_;
  std::array<StoppingRule, kLanes> rules_;
};

}  // namespace marzipan::solve::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
