// A fit that is a smooth function of its costs, and the derivative of its held-out error by each.
//
// With the barrier weight mu held fixed, a row with a = (above + below) / 2 pulls on the fit by
//
//   d = (above - below) / 2 + a^2 r / (mu + rho),   rho = sqrt(mu^2 + a^2 r^2),
//
// and the fit has R'd = 0. Newton's method on that alone overshoots at every kink. Carrying the
// second term as an unknown y of its own does not (Chan, Golub and Mulet, 1999):
//
//   R'QR dz = R'd,   Q = a^2 (1 - y r / rho) / (mu + rho).
//
// Scaling a row's costs by 1 + e adds (d + r Q) e to its pull. So with w = (R'QR)^-1 R' s, where s
// is the score's derivative by each residual, the score moves by -(R w) (d + r Q) e: one more
// solve serves every row. Squared residuals need no barrier, and have Q = cost and d = Q r.
#if defined(MARZIPAN_CENTRAL_PATH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MARZIPAN_CENTRAL_PATH_INL
#undef MARZIPAN_CENTRAL_PATH_INL
#else
#define MARZIPAN_CENTRAL_PATH_INL
#endif

#include <cmath>
#include <utility>
#include <vector>

#include "solve/buffer.hpp"
#include "solve/engine.hpp"
#include "solve/simd/matrix-inl.hpp"
#include "solve/simd/passes-inl.hpp"
#include "solve/stopping.hpp"

HWY_BEFORE_NAMESPACE();
namespace marzipan::solve::HWY_NAMESPACE {

template <class D, class System>
class CentralPath final : public Engine {
 public:
  template <class Pattern>
  CentralPath(const Pattern& pattern, const Rows& rows, std::vector<int> order, Loss loss,
              const Peers<D>& peers = {})
      : rows_(rows),
        matrix_(rows),
        passes_(rows),
        peers_(peers),
        order_(std::move(order)),
        squared_(loss == Loss::squared),
        system_(pattern),
        memory_((kRowArrays * (rows.size() + kSkew) + kUnknownArrays * (rows.unknowns + kSkew)) *
                kLanes) {
    Packs<D> next{memory_.data()};
    for (Packs<D>* array : {&half_, &lean_, &scored_, &r_, &y_, &q_, &change_}) {
      *array = std::exchange(next, next + (rows.size() + kSkew));
    }
    for (Packs<D>* array : {&moved_, &dz_}) {
      *array = std::exchange(next, next + (rows.unknowns + kSkew));
    }
  }

  // A lane that has settled stands still while the others go on, so its last factor is repeated.
  void solve(std::span<const Problem> problems, const Goal& goal,
             std::span<Solution> solutions) override {
    const FlushDenormals flush;
    mu_ = goal.barrier;
    load(problems);
    std::array<T, kLanes> moving{};
    std::fill_n(moving.begin(), problems.size(), T{1});
    for (int iteration = 1;; ++iteration) {
      linearise();
      system_.factor_and_solve(q_.data, dz_.data);
      const auto steps = to_array<D>(measure_step());
      for (std::size_t lane = 0; lane < problems.size(); ++lane) {
        if (moving[lane] == 0) continue;
        Solution& solution = solutions[lane];
        solution.iterations = iteration;
        solution.gap = steps[lane];
        solution.status = solution.gap <= goal.gap ? Status::optimal : Status::iteration_limit;
        if (!(solution.gap > goal.gap) || iteration >= goal.max_iterations.value_or(kMostSteps))
          moving[lane] = 0;
      }
      if (std::ranges::count(moving, T{1}) == 0) break;
      advance(hn::Gt(hn::LoadU(D(), moving.data()), hn::Zero(D())));
    }
    read_fits(problems, solutions);
    differentiate(solutions);
  }

  void use_threads(int threads) override {
    system_.use_threads(threads);
    passes_.use_threads(threads);
  }

 private:
  using T = hn::TFromD<D>;
  using V = hn::Vec<D>;
  static constexpr std::size_t kLanes = Packs<D>::kLanes;
  static constexpr std::size_t kRowArrays = 7;
  static constexpr std::size_t kUnknownArrays = 2;
  static constexpr std::size_t kSkew = 16;  // keeps the arrays in different sets of the cache
  static constexpr int kMostSteps = 40;

  // sqrt(mu^2 + x^2), which is |x| with its corner rounded.
  HWY_INLINE V rounded(V x) const { return hn::Sqrt(hn::MulAdd(x, x, all<D>(mu_ * mu_))); }

  // Spare lanes repeat the last problem.
  HWY_NOINLINE void load(std::span<const Problem> problems) {
    std::vector<double> start(rows_.unknowns);
    for (std::size_t lane = 0; lane < problems.size(); ++lane) {
      const Problem& problem = problems[lane];
      const std::size_t end = lane + 1 < problems.size() ? lane + 1 : kLanes;
      for (int k = 0; k < rows_.unknowns; ++k) start[k] = problem.start[order_[k]];
      for (int i = 0; i < rows_.size(); ++i) {
        const auto r = static_cast<T>(residual(rows_, problem, start, i));
        for (std::size_t each = lane; each < end; ++each) {
          half_.at(i, each) = static_cast<T>((problem.above[i] + problem.below[i]) / 2);
          lean_.at(i, each) = static_cast<T>((problem.above[i] - problem.below[i]) / 2);
          scored_.at(i, each) = static_cast<T>(problem.scored[i]);
          r_.at(i, each) = r;
        }
      }
    }
    moved_.clear(rows_.unknowns);
    // A little inside its bounds, y leaves each row free to change sides at the first step.
    const V inside = all<D>(0.9);
    for (int i = 0; i < rows_.size(); ++i) {
      const V a = half_[i];
      y_.set(i, inside * a * a * r_[i] / (all<D>(mu_) + rounded(a * r_[i])));
    }
  }

  HWY_NOINLINE void linearise() {
    dz_.clear(rows_.unknowns);
    passes_.run([&](int first, int last, Packs<D>) HWY_ATTR {
      for (int i = first; i < last; ++i) {
        const V a = half_[i];
        const V r = r_[i];
        if (squared_) {
          q_.set(i, a + hn::IfThenElse(hn::Gt(r, hn::Zero(D())), lean_[i], hn::Neg(lean_[i])));
          matrix_.scatter(i, q_[i] * r, dz_);
          continue;
        }
        const V rho = rounded(a * r);
        const V stiffness = a * a / (all<D>(mu_) + rho);
        q_.set(i, stiffness * hn::Max(all<D>(1) - y_[i] * r / rho, all<D>(1e-6)));
        matrix_.scatter(i, hn::MulAdd(stiffness, r, lean_[i]), dz_);
      }
    });
  }

  // How far the step moves the scored rows, as a share of their error.
  HWY_NOINLINE V measure_step() {
    passes_.run([&](int first, int last, Packs<D> tally) HWY_ATTR {
      V moved = hn::Zero(D());
      V error = all<D>(1e-30);
      for (int i = first; i < last; ++i) {
        const V change = matrix_.gather(i, dz_);
        change_.set(i, change);
        moved = hn::MulAdd(scored_[i], hn::Abs(change), moved);
        error = hn::MulAdd(scored_[i], hn::Abs(r_[i] - change) + all<D>(mu_), error);
      }
      tally.set(0, moved);
      tally.set(1, error);
    });
    const V moved = peers_.sum(passes_.sum(0));
    return moved / peers_.sum(passes_.sum(1));
  }

  HWY_NOINLINE void advance(hn::Mask<D> moving) {
    for (int k = 0; k < rows_.unknowns; ++k)
      moved_.set(k, hn::IfThenElse(moving, moved_[k] + dz_[k], moved_[k]));
    passes_.run([&](int first, int last, Packs<D>) HWY_ATTR {
      for (int i = first; i < last; ++i) {
        const V a = half_[i];
        const V r = r_[i];
        const V y = a * a * r / (all<D>(mu_) + rounded(a * r)) - q_[i] * change_[i];
        y_.set(i, hn::IfThenElse(moving, hn::Clamp(y, hn::Neg(a), a), y_[i]));
        r_.set(i, hn::IfThenElse(moving, r - change_[i], r));
      }
    });
  }

  // With the last step taken.
  void read_fits(std::span<const Problem> problems, std::span<Solution> solutions) const {
    for (std::size_t lane = 0; lane < problems.size(); ++lane) {
      std::vector<double>& z = solutions[lane].z = problems[lane].start;
      for (int k = 0; k < rows_.unknowns; ++k)
        z[order_[k]] += double{moved_.at(k, lane)} + dz_.at(k, lane);
    }
  }

  HWY_NOINLINE void differentiate(std::span<Solution> solutions) {
    V score = hn::Zero(D());
    dz_.clear(rows_.unknowns);
    for (int i = 0; i < rows_.size(); ++i) {
      const V r = r_[i] - change_[i];
      const V error = rounded(r);
      score = hn::MulAdd(scored_[i], error, score);
      matrix_.scatter(i, scored_[i] * r / error, dz_);
    }
    system_.solve(dz_.data);
    for (int i = 0; i < rows_.size(); ++i) {
      const V a = half_[i];
      const V r = r_[i];
      const V pull =
          squared_ ? hn::Zero(D())
                   : lean_[i] + a * a * r / (all<D>(mu_) + rounded(a * r)) - q_[i] * change_[i];
      change_.set(i, hn::Neg(matrix_.gather(i, dz_)) * hn::MulAdd(q_[i], r - change_[i], pull));
    }
    const auto scores = to_array<D>(peers_.sum(score));
    for (std::size_t lane = 0; lane < solutions.size(); ++lane) {
      solutions[lane].objective = scores[lane];
      solutions[lane].slopes.resize(rows_.size());
      for (int i = 0; i < rows_.size(); ++i) solutions[lane].slopes[i] = change_.at(i, lane);
    }
  }

  const Rows& rows_;
  Matrix<D> matrix_;
  Passes<D> passes_;
  Peers<D> peers_;
  std::vector<int> order_;
  bool squared_;
  double mu_ = 0;
  System system_;
  Buffer<T> memory_;
  Packs<D> half_;  // a
  Packs<D> lean_;  // (above - below) / 2
  Packs<D> scored_;
  Packs<D> r_;
  Packs<D> y_;
  Packs<D> q_;
  Packs<D> change_;  // R dz
  Packs<D> moved_;   // z less its start, which single precision holds better than z
  Packs<D> dz_;
};

}  // namespace marzipan::solve::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
