// Compiles the engines for every instruction set, and picks the best at run time.

#include <numeric>

#include "solve/cholmod_system.hpp"
#include "solve/engine.hpp"
#include "solve/ranks/normal_equations.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solve/simd/engines.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "solve/simd/batched-inl.hpp"
#include "solve/simd/central_path-inl.hpp"
#include "solve/simd/cholesky-inl.hpp"
#include "solve/simd/interior_point-inl.hpp"
#include "solve/simd/squares-inl.hpp"
#include "solve/simd/unbatched-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace marzipan::solve::HWY_NAMESPACE {

template <class Kernels, template <class, class> class Iteration = InteriorPoint>
std::unique_ptr<Engine> engine_over(const Analysis& analysis, auto... more) {
  return std::make_unique<Iteration<typename Kernels::D, Cholesky<Kernels>>>(
      analysis, analysis.rows, analysis.order, more...);
}

std::unique_ptr<Engine> lanes_engine(const Analysis& analysis, Layout layout, Precision precision) {
  const bool single = precision == Precision::single;
  if (layout == Layout::batched) {
    return single ? engine_over<Batched<float>>(analysis) : engine_over<Batched<double>>(analysis);
  }
  return single ? engine_over<Unbatched<float>>(analysis)
                : engine_over<Unbatched<double>>(analysis);
}

std::unique_ptr<Engine> squares_engine(const Analysis& analysis, Layout layout) {
  return layout == Layout::batched ? engine_over<Batched<double>, Squares>(analysis)
                                   : engine_over<Unbatched<double>, Squares>(analysis);
}

std::unique_ptr<Engine> slopes_engine(const Analysis& analysis, Layout layout, Precision precision,
                                      Loss loss) {
  const bool single = precision == Precision::single;
  if (layout == Layout::batched) {
    return single ? engine_over<Batched<float, kMostLanesForSlopes>, CentralPath>(analysis, loss)
                  : engine_over<Batched<double>, CentralPath>(analysis, loss);
  }
  return single ? engine_over<Unbatched<float>, CentralPath>(analysis, loss)
                : engine_over<Unbatched<double>, CentralPath>(analysis, loss);
}

std::unique_ptr<Engine> cholmod_slopes_engine(const Rows& rows, Loss loss) {
  std::vector<int> order(rows.unknowns);
  std::iota(order.begin(), order.end(), 0);
  return std::make_unique<CentralPath<hn::CappedTag<double, 1>, CholmodSystem>>(rows, rows, order,
                                                                                loss);
}

std::unique_ptr<Engine> cholmod_engine(const Rows& rows, Loss loss) {
  std::vector<int> order(rows.unknowns);
  std::iota(order.begin(), order.end(), 0);
  if (loss == Loss::squared)
    return std::make_unique<Squares<hn::CappedTag<double, 1>, CholmodSystem>>(rows, rows, order);
  return std::make_unique<InteriorPoint<hn::CappedTag<double, 1>, CholmodSystem>>(rows, rows,
                                                                                  order);
}

struct RankedSystem {
  explicit RankedSystem(NormalEquations* used) : equations(*used) {}

  void factor_and_solve(double* q, double* b) { equations.factor_and_solve(q, b); }
  void solve(double* b) { equations.solve(b); }
  void use_threads(int threads) { equations.use_threads(threads); }

  NormalEquations& equations;
};

std::unique_ptr<Engine> petsc_engine(NormalEquations& equations, const Team& team,
                                     bool differentiates) {
  using D = hn::CappedTag<double, 1>;
  const Peers<D> peers{&team, [&](double* values) { equations.send_to_owners(values); }};
  if (differentiates) {
    return std::make_unique<CentralPath<D, RankedSystem>>(
        &equations, equations.rows(), equations.original(), Loss::absolute, peers);
  }
  return std::make_unique<InteriorPoint<D, RankedSystem>>(&equations, equations.rows(),
                                                          equations.original(), peers);
}

class UnbatchedFactor final : public Factor {
 public:
  explicit UnbatchedFactor(const Analysis& analysis) : cholesky_(analysis) {}

  void use_threads(int threads) override { cholesky_.use_threads(threads); }
  void factor_and_forward(double* q, double* b) override { cholesky_.factor_and_forward(q, b); }
  void forward(double* b) override { cholesky_.forward(b); }
  void backward(double* b) override { cholesky_.backward(b); }
  const double* entries() const override { return cholesky_.data(); }

 private:
  Cholesky<Unbatched<double>> cholesky_;
};

std::unique_ptr<Factor> unbatched_factor(const Analysis& analysis) {
  return std::make_unique<UnbatchedFactor>(analysis);
}

int lanes_of(Precision precision) {
  return precision == Precision::single ? Batched<float>::Entries::kLanes
                                        : Batched<double>::Entries::kLanes;
}

}  // namespace marzipan::solve::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace marzipan::solve {

HWY_EXPORT(lanes_engine);
HWY_EXPORT(squares_engine);
HWY_EXPORT(slopes_engine);
HWY_EXPORT(cholmod_engine);
HWY_EXPORT(cholmod_slopes_engine);
HWY_EXPORT(petsc_engine);
HWY_EXPORT(unbatched_factor);
HWY_EXPORT(lanes_of);

std::unique_ptr<Factor> make_factor(const Analysis& analysis) {
  return HWY_DYNAMIC_DISPATCH(unbatched_factor)(analysis);
}

int simd_lanes(Precision precision) { return HWY_DYNAMIC_DISPATCH(lanes_of)(precision); }

std::unique_ptr<Engine> make_lanes_engine(const Analysis& analysis, Layout layout,
                                          Precision precision) {
  return HWY_DYNAMIC_DISPATCH(lanes_engine)(analysis, layout, precision);
}

std::unique_ptr<Engine> make_squares_engine(const Analysis& analysis, Layout layout) {
  return HWY_DYNAMIC_DISPATCH(squares_engine)(analysis, layout);
}

std::unique_ptr<Engine> make_cholmod_engine(const Rows& rows, Loss loss) {
  return HWY_DYNAMIC_DISPATCH(cholmod_engine)(rows, loss);
}

std::unique_ptr<Engine> make_slopes_engine(const Analysis& analysis, Layout layout,
                                           Precision precision, Loss loss) {
  return HWY_DYNAMIC_DISPATCH(slopes_engine)(analysis, layout, precision, loss);
}

std::unique_ptr<Engine> make_cholmod_slopes_engine(const Rows& rows, Loss loss) {
  return HWY_DYNAMIC_DISPATCH(cholmod_slopes_engine)(rows, loss);
}

std::unique_ptr<Engine> make_petsc_engine(NormalEquations& equations, const Team& team,
                                          bool differentiates) {
  return HWY_DYNAMIC_DISPATCH(petsc_engine)(equations, team, differentiates);
}

}  // namespace marzipan::solve
#endif
