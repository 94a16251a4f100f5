// The primal-dual point of a batch of problems, one in each lane, and the passes over its rows.
//
// Split the residual as r = u - v. The dual is: maximise target'd, with R'd = 0 and
// -below <= d <= above, whose slacks are s = above - d and t = below + d. On the central path
// u s = v t = mu. Newton's step towards u s = u s + s cu and v t = v t + t cv is
//
//   R'QR dz = R'(d - Q (cu - cv)),    Q = 1 / (u/s + v/t),
//   dd = -Q (R dz + cu - cv),    du = cu + u dd/s,    dv = cv - v dd/t.
//
// The predictor aims at mu = 0, so cu = -u and cv = -v. With p = dd/s and q = dd/t from its step,
// the corrector has cu = mu/s - u + u p (p - 1) and cv = mu/t - v + v q (q + 1).
//
// The passes are bound by memory, so they keep little for each row and work the rest out again.
// Across ranks, each sums R'x over its own rows only, and the System adds those sums together.
#if defined(MARZIPAN_POINT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MARZIPAN_POINT_INL
#undef MARZIPAN_POINT_INL
#else
#define MARZIPAN_POINT_INL
#endif

#include <cmath>
#include <span>
#include <utility>
#include <vector>

#include "solve/buffer.hpp"
#include "solve/problem.hpp"
#include "solve/simd/matrix-inl.hpp"
#include "solve/simd/packs-inl.hpp"
#include "solve/simd/passes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace marzipan::solve::HWY_NAMESPACE {

template <class D>
class Point {
 public:
  using T = hn::TFromD<D>;
  using V = hn::Vec<D>;
  static constexpr std::size_t kLanes = Packs<D>::kLanes;

  struct Step {
    V primal;
    V dual;
    V mu;
  };

  struct Measure {
    V objective;
    V gap;            // objective - d'r
    V infeasibility;  // |R'd|, as a share of the costs of the rows that have a target
  };

  // `rows` calls unknown order[k] of the problems k.
  Point(const Rows& rows, std::span<const int> order, Peers<D> peers)
      : rows_(rows),
        matrix_(rows),
        passes_(rows),
        order_(order),
        peers_(std::move(peers)),
        all_rows_(peers_.team->sum(rows.size())),
        memory_((kRowArrays * (rows.size() + kSkew) + kUnknownArrays * (rows.unknowns + kSkew)) *
                kLanes) {
    Packs<D> next{memory_.data()};
    for (Packs<D>* array : {&u_, &v_, &s_, &t_, &q_, &predicted_, &corrected_, &first_residual_}) {
      *array = std::exchange(next, next + (rows.size() + kSkew));
    }
    for (Packs<D>* array : {&moved_, &dz_, &right_, &centring_, &lopsided_}) {
      *array = std::exchange(next, next + (rows.unknowns + kSkew));
    }
  }

  void use_threads(int threads) { passes_.use_threads(threads); }

  T* scaling() const { return q_.data; }
  T* direction() const { return dz_.data; }  // holds a right-hand side until it is solved
  const Measure& estimate() const { return estimate_; }

  // Spare lanes repeat the last problem.
  HWY_NOINLINE void start(std::span<const Problem> problems) {
    load(problems);
    V total = zero();
    lopsided_.clear(rows_.unknowns);
    lopsided_at_start_ = zero();
    for (int i = 0; i < rows_.size(); ++i) {
      const V r = first_residual_[i];
      const V middle = (s_[i] - t_[i]) * all<D>(0.5);
      matrix_.scatter(i, middle, lopsided_);
      lopsided_at_start_ = hn::MulAdd(middle, r, lopsided_at_start_);
      total = hn::MulAdd(s_[i] + t_[i], hn::Abs(r), total);
    }
    const V mu = hn::Max(peers_.sum(total) * all<D>(1.0 / all_rows_), all<D>(kTiny));
    moved_.clear(rows_.unknowns);
    update_rows([&](int i) HWY_ATTR {
      const V r = first_residual_[i];
      const V half = hn::Max((s_[i] + t_[i]) * all<D>(0.5), all<D>(kTiny));
      const V slack = mu / half;
      return Row{hn::Max(r, zero()) + slack, hn::Max(hn::Neg(r), zero()) + slack, half, half};
    });
  }

  // Given the predictor's dz, chooses mu by Mehrotra's rule and poses the corrector's equations.
  // It aims at no smaller gap than `least_gap`.
  HWY_NOINLINE V predict(double least_gap) {
    const V one = all<D>(1);
    centring_.clear(rows_.unknowns);
    passes_.run([&](int first, int last, Packs<D> tally) HWY_ATTR {
      V most = zero();
      V least = zero();
      V linear = zero();
      V quadratic = zero();
      for (int i = first; i < last; ++i) {
        const Row x = row(i);
        const V scaling = q_[i];
        const V r = x.u - x.v;
        const V change = r - matrix_.gather(i, dz_);
        const V dd = scaling * change;
        const V over_st = one / (x.s * x.t);
        const V p = dd * over_st * x.t;
        const V q = dd * over_st * x.s;
        predicted_.set(i, dd);
        most = hn::Max(most, hn::Max(p, hn::Neg(q)));
        least = hn::Min(least, hn::Min(p, hn::Neg(q)));
        linear = hn::MulAdd(r, dd, linear);
        quadratic = hn::MulAdd(change, dd, quadratic);
        const V for_right = scaling * (x.v * q * (q + one) - x.u * p * (p - one));
        const V for_centring = scaling * over_st * (x.s - x.t);
        matrix_.scatter(i, for_right, right_, for_centring, centring_);
      }
      tally.set(0, linear);
      tally.set(1, quadratic);
      tally.set(2, hn::Neg(least));
      tally.set(3, most);
    });
    const V linear = peers_.sum(passes_.sum(0));
    const V quadratic = peers_.sum(passes_.sum(1));
    // The sum of u s + v t after the longest steps that keep all four positive.
    const V primal = one / (one + peers_.most(passes_.most(2)));
    const V dual = one / hn::Max(peers_.most(passes_.most(3)), one);
    const V after = products_ + primal * (linear - products_) - dual * linear -
                    primal * dual * (quadratic - linear);
    const V ratio = hn::Min(hn::Max(after / products_, all<D>(1e-3)), one);
    const V aim = hn::Max(ratio * ratio * ratio * products_,
                          hn::Min(all<D>(least_gap) * estimate_.objective, products_));
    const V mu = aim * all<D>(0.5 / all_rows_);
    for (int j = 0; j < rows_.unknowns; ++j) dz_.set(j, hn::MulAdd(mu, centring_[j], right_[j]));
    return mu;
  }

  // Given the corrector's dz, goes nearly as far along it as keeps u, v, s and t positive.
  HWY_NOINLINE Step correct(V mu) {
    passes_.run([&](int first, int last, Packs<D> tally) HWY_ATTR {
      V primal = zero();
      V dual = zero();
      for (int i = first; i < last; ++i) {
        const Row x = row(i);
        const Aim aim = aim_of(x, predicted_[i], mu);
        const V dd = q_[i] * (aim.cv - aim.cu - matrix_.gather(i, dz_));
        corrected_.set(i, dd);
        const V p = dd * aim.over_s;
        const V q = dd * aim.over_t;
        const V over_uv = all<D>(1) / (x.u * x.v);
        dual = hn::Max(dual, hn::Max(p, hn::Neg(q)));
        primal = hn::Max(primal,
                         hn::Max(hn::Neg(p) - aim.cu * x.v * over_uv, q - aim.cv * x.u * over_uv));
      }
      tally.set(0, primal);
      tally.set(1, dual);
    });
    const V reach = all<D>(0.999);
    return {reach / hn::Max(peers_.most(passes_.most(0)), reach),
            reach / hn::Max(peers_.most(passes_.most(1)), reach), mu};
  }

  HWY_NOINLINE void advance(const Step& step) {
    for (int j = 0; j < rows_.unknowns; ++j) moved_.add_product(j, step.primal, dz_[j]);
    update_rows([&](int i) HWY_ATTR {
      const Row x = row(i);
      const Aim aim = aim_of(x, predicted_[i], step.mu);
      const V dd = corrected_[i];
      return Row{hn::MulAdd(step.primal, hn::MulAdd(x.u * aim.over_s, dd, aim.cu), x.u),
                 hn::MulAdd(step.primal, hn::NegMulAdd(x.v * aim.over_t, dd, aim.cv), x.v),
                 hn::NegMulAdd(step.dual, dd, x.s), hn::MulAdd(step.dual, dd, x.t)};
    });
  }

  // The estimate trusts that u - v is the residual and that R'd = 0. This works both out afresh.
  HWY_NOINLINE Measure measure() {
    const Packs<D> violation = centring_;  // free until the next predict()
    copy(lopsided_, violation);
    passes_.run([&](int first, int last, Packs<D> tally) HWY_ATTR {
      Sums part{zero(), zero()};
      for (int i = first; i < last; ++i) {
        matrix_.scatter(i, part.add(first_residual_[i] - matrix_.gather(i, moved_), s_[i], t_[i]),
                        violation);
      }
      tally.set(0, part.gap);
      tally.set(1, part.dual);
    });
    const Sums sums{passes_.sum(0), passes_.sum(1)};
    if (peers_.send_to_owners) peers_.send_to_owners(violation.data);
    V size = zero();
    V drift = zero();  // by which the dual objective differs from d'r
    for (int j = 0; j < rows_.unknowns; ++j) {
      size = size + hn::Abs(violation[j]);
      drift = hn::MulAdd(violation[j], moved_[j], drift);
    }
    return {objective(sums), peers_.sum(sums.gap) + hn::Abs(peers_.sum(drift)),
            peers_.sum(size) / peers_.sum(hn::LoadU(D(), data_cost_.data()))};
  }

  void read(std::size_t lane, const Problem& problem, std::vector<double>& z) const {
    z = problem.start;
    for (int k = 0; k < rows_.unknowns; ++k) z[order_[k]] += moved_.at(k, lane);
  }

 private:
  static constexpr std::size_t kRowArrays = 8;
  static constexpr std::size_t kUnknownArrays = 5;
  static constexpr int kSkew = 5;  // keeps the arrays from sharing cache sets
  // A row that costs nothing is given this cost, whose square is still a normal number.
  static constexpr double kTiny = sizeof(T) == 4 ? 1e-12 : 1e-60;

  struct Row {
    V u, v, s, t;
  };

  struct Aim {
    V cu, cv, over_s, over_t;
  };

  // d = (t - s)/2 + (above - below)/2. The second part is constant, and is kept as lopsided_.
  struct Sums {
    V gap;
    V dual;

    HWY_INLINE V add(V r, V s, V t) {
      const V d = (t - s) * all<D>(0.5);
      gap = gap + hn::Max(s * r, hn::Neg(t * r));
      dual = hn::MulAdd(d, r, dual);
      return d;
    }
  };

  static HWY_INLINE V zero() { return hn::Zero(D()); }

  HWY_INLINE Row row(int i) const { return {u_[i], v_[i], s_[i], t_[i]}; }

  void copy(Packs<D> from, Packs<D> to) const {
    std::copy_n(from.data, rows_.unknowns * kLanes, to.data);
  }

  static HWY_INLINE Aim aim_of(const Row& x, V predicted, V mu) {
    const V one = all<D>(1);
    const V over_st = one / (x.s * x.t);
    const V over_s = over_st * x.t;
    const V over_t = over_st * x.s;
    const V p = predicted * over_s;
    const V q = predicted * over_t;
    return {hn::MulAdd(x.u, hn::MulSub(p, p - one, one), mu * over_s),
            hn::MulAdd(x.v, hn::MulSub(q, q + one, one), mu * over_t), over_s, over_t};
  }

  V objective(const Sums& sums) const {
    V lopsided = lopsided_at_start_;
    for (int j = 0; j < rows_.unknowns; ++j) {
      lopsided = hn::NegMulAdd(lopsided_[j], moved_[j], lopsided);
    }
    return peers_.sum(sums.gap + sums.dual + lopsided);
  }

  // Puts the costs in s and t, and the residuals at the problems' own start in first_residual_.
  void load(std::span<const Problem> problems) {
    starts_.resize(rows_.unknowns * kLanes);
    std::array<const double*, kLanes> target, above, below;
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const Problem& problem = problems[std::min(lane, problems.size() - 1)];
      target[lane] = problem.target.data();
      above[lane] = problem.above.data();
      below[lane] = problem.below.data();
      for (int k = 0; k < rows_.unknowns; ++k)
        starts_[k * kLanes + lane] = problem.start[order_[k]];
    }
    data_cost_.fill(kTiny);
    for (int i = 0; i < rows_.size(); ++i) {
      std::array<double, kLanes> fitted{};
      for (const Term& term : rows_[i]) {
        const double* z = &starts_[term.unknown * kLanes];
        for (std::size_t lane = 0; lane < kLanes; ++lane) fitted[lane] += term.value * z[lane];
      }
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        const double cost = above[lane][i] + below[lane][i];
        s_.at(i, lane) = static_cast<T>(above[lane][i]);
        t_.at(i, lane) = static_cast<T>(below[lane][i]);
        first_residual_.at(i, lane) = static_cast<T>(cost > 0 ? target[lane][i] - fitted[lane] : 0);
        if (target[lane][i] != 0) data_cost_[lane] += static_cast<T>(cost);
      }
    }
  }

  // Sets each row to next(i), and poses the predictor's equations.
  template <class Next>
  HWY_INLINE void update_rows(const Next& next) {
    copy(lopsided_, right_);
    passes_.run([&](int first, int last, Packs<D> tally) HWY_ATTR {
      Sums part{zero(), zero()};
      V products = zero();
      for (int i = first; i < last; ++i) {
        const Row x = next(i);
        u_.set(i, x.u);
        v_.set(i, x.v);
        s_.set(i, x.s);
        t_.set(i, x.t);
        const V scaling = x.s * x.t / hn::MulAdd(x.u, x.t, x.v * x.s);
        q_.set(i, scaling);
        const V r = x.u - x.v;
        products = products + hn::MulAdd(x.u, x.s, x.v * x.t);
        matrix_.scatter(i, hn::MulAdd(scaling, r, part.add(r, x.s, x.t)), right_);
      }
      tally.set(0, part.gap);
      tally.set(1, part.dual);
      tally.set(2, products);
    });
    copy(right_, dz_);
    const Sums sums{passes_.sum(0), passes_.sum(1)};
    products_ = peers_.sum(passes_.sum(2));
    estimate_ = {objective(sums), peers_.sum(sums.gap), zero()};
  }

  const Rows& rows_;
  Matrix<D> matrix_;
  Passes<D> passes_;
  std::span<const int> order_;
  Peers<D> peers_;
  double all_rows_;
  std::vector<double> starts_;
  std::array<T, kLanes> data_cost_{};
  Buffer<T> memory_;
  Packs<D> u_, v_, s_, t_, q_;
  Packs<D> predicted_, corrected_;  // dd of each step
  Packs<D> first_residual_;
  Packs<D> moved_;  // z - start: being small, it keeps more digits than z would
  Packs<D> dz_;
  Packs<D> right_, centring_;  // the corrector's right-hand side is right + mu centring
  Packs<D> lopsided_;          // R'(above - below)/2
  V lopsided_at_start_;
  V products_;  // the sum of u s + v t
  Measure estimate_;
};

}  // namespace marzipan::solve::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
