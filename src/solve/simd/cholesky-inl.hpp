// The normal equations R' Q R x = b by left-looking supernodal Cholesky, in either layout.
#if defined(MARZIPAN_CHOLESKY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MARZIPAN_CHOLESKY_INL
#undef MARZIPAN_CHOLESKY_INL
#else
#define MARZIPAN_CHOLESKY_INL
#endif

#include <limits>
#include <vector>

#include "core/cancel.hpp"
#include "solve/analysis.hpp"
#include "solve/buffer.hpp"
#include "solve/simd/packs-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace marzipan::solve::HWY_NAMESPACE {

template <class Kernels>
class Cholesky {
 public:
  using D = typename Kernels::D;
  using T = hn::TFromD<D>;

  explicit Cholesky(const Analysis& analysis)
      : analysis_(analysis),
        factor_(analysis.entries * Packs<D>::kLanes),
        position_(analysis.rows.unknowns) {}

  // Overwrites b with x. The forward solve uses each panel while it is still in cache.
  void factor_and_solve(T* q, T* b) {
    for (const Panel& panel : analysis_.panels) {
      stop_if_cancelled();
      assemble(panel, {q});
      for (int i = 0; i < panel.height(); ++i) position_[panel.rows[i]] = i * panel.stride;
      for (const Update& update : panel.updates) {
        const Panel& source = analysis_.panels[update.source];
        kernels_.subtract(source, entries(source), update, panel, entries(panel), position_.data());
      }
      kernels_.factor(panel, entries(panel), {floor_.data()});
      kernels_.forward(panel, entries(panel), {b});
    }
    backward(b);
  }

  void solve(T* b) {
    for (const Panel& panel : analysis_.panels) kernels_.forward(panel, entries(panel), {b});
    backward(b);
  }

  const T* data() const { return factor_.data(); }

 private:
  Packs<D> entries(const Panel& panel) const { return Packs<D>{factor_.data()} + panel.offset; }

  HWY_NOINLINE void assemble(const Panel& panel, Packs<D> q) {
    const Packs<D> l = entries(panel);
    l.clear(panel.rows.size() * panel.stride);
    for (const Summand& summand : panel.summands) {
      l.add_product(summand.entry, all<D>(summand.product), q[summand.row]);
    }
    // Raising the diagonal by its last digit keeps most pivots positive where R'QR is nearly
    // singular. One that falls below even that is rounding error.
    const Packs<D> floor{floor_.data()};
    constexpr double kEpsilon = std::numeric_limits<T>::epsilon();
    for (int j = 0; j < panel.width; ++j) {
      const auto diagonal = l[j * panel.stride + j];
      floor.set(j, diagonal * all<D>(kEpsilon));
      l.set(j * panel.stride + j, diagonal * all<D>(1 + kEpsilon));
    }
  }

  void backward(T* b) {
    for (std::size_t left = analysis_.panels.size(); left > 0; --left) {
      const Panel& panel = analysis_.panels[left - 1];
      kernels_.backward(panel, entries(panel), {b});
    }
  }

  const Analysis& analysis_;
  Kernels kernels_;
  Buffer<T> factor_;
  Buffer<T> floor_{Analysis::kWidest * Packs<D>::kLanes};
  std::vector<int> position_;  // where each row of L starts in the panel being factored
};

}  // namespace marzipan::solve::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
