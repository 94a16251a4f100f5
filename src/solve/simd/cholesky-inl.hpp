// The normal equations R' Q R x = b by left-looking supernodal Cholesky, in either layout.
#if defined(MARZIPAN_CHOLESKY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MARZIPAN_CHOLESKY_INL
#undef MARZIPAN_CHOLESKY_INL
#else
#define MARZIPAN_CHOLESKY_INL
#endif

#include <limits>
#include <optional>
#include <vector>

#include "core/cancel.hpp"
#include "solve/analysis.hpp"
#include "solve/buffer.hpp"
#include "solve/schedule.hpp"
#include "solve/simd/packs-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace marzipan::solve::HWY_NAMESPACE {

template <class Kernels>
class Cholesky {
 public:
  using D = typename Kernels::D;
  using T = hn::TFromD<D>;

  explicit Cholesky(const Analysis& analysis)
      : analysis_(analysis), factor_(analysis.entries * Packs<D>::kLanes) {
    use_threads(1);
  }

  void use_threads(int threads) {
    if (std::exchange(threads_, threads) == threads) return;
    desks_.resize(schedule_.emplace(analysis_, threads).threads());
  }

  // Each overwrites b with x.
  void factor_and_solve(T* q, T* b) {
    factor_and_forward(q, b);
    backward(b);
  }

  void solve(T* b) {
    forward(b);
    backward(b);
  }

  // The forward solve uses each panel while it is still in cache.
  void factor_and_forward(T* q, T* b) {
    schedule_->upward([&](Task task, int thread) HWY_ATTR { factor(task, desks_[thread], q, b); });
  }

  void forward(T* b) {
    schedule_->upward([&](Task task, int thread) HWY_ATTR {
      const Kernels& kernels = desks_[thread].kernels;
      for (const Panel& panel : panels_of(task)) {
        for (const Update& update : panel.updates) {
          if (update.source >= task.first) break;
          fetch(update, kernels, b);
        }
        if (!panel.is_kept) kernels.forward(panel, entries(panel), rows_within(task, panel), {b});
      }
    });
  }

  void backward(T* b) {
    schedule_->downward([&](Task task, int thread) HWY_ATTR {
      for (int at = task.last - 1; at >= task.first; --at) {
        const Panel& panel = analysis_.panels[at];
        if (!panel.is_kept) desks_[thread].kernels.backward(panel, entries(panel), {b});
      }
    });
  }

  const T* data() const { return factor_.data(); }

 private:
  using Task = Schedule::Task;

  // What one thread works with.
  struct Desk {
    Kernels kernels;
    Buffer<T> floor{Analysis::kWidest * Packs<D>::kLanes};
    std::vector<int> position;  // where each row of L starts in the panel being factored
  };

  Packs<D> entries(const Panel& panel) const { return Packs<D>{factor_.data()} + panel.offset; }

  std::span<const Panel> panels_of(Task task) const {
    return std::span(analysis_.panels).subspan(task.first, task.last - task.first);
  }

  // A forward solve changes only its task's own unknowns. Later tasks fetch() what they are owed.
  int rows_within(Task task, const Panel& panel) const {
    const Panel& last = analysis_.panels[task.last - 1];
    const int end = last.first_column + last.width;
    if (panel.rows.back() < end) return panel.height();
    return static_cast<int>(std::ranges::lower_bound(panel.rows, end) - panel.rows.begin());
  }

  void fetch(const Update& update, const Kernels& kernels, T* b) const {
    const Panel& source = analysis_.panels[update.source];
    schedule_->await(update.source);
    kernels.forward_rows(source, entries(source), update.first, update.last, {b});
  }

  HWY_NOINLINE void factor(Task task, Desk& desk, T* q, T* b) {
    desk.position.resize(analysis_.rows.unknowns);
    for (const Panel& panel : panels_of(task)) {
      stop_if_cancelled();
      assemble(panel, {q}, {desk.floor.data()});
      for (int i = 0; i < panel.height(); ++i) desk.position[panel.rows[i]] = i * panel.stride;
      for (const Update& update : panel.updates) {
        if (update.source < task.first) fetch(update, desk.kernels, b);
        const Panel& source = analysis_.panels[update.source];
        desk.kernels.subtract(source, entries(source), update, panel, entries(panel),
                              desk.position.data());
      }
      if (panel.is_kept) continue;
      desk.kernels.factor(panel, entries(panel), {desk.floor.data()});
      desk.kernels.forward(panel, entries(panel), rows_within(task, panel), {b});
    }
  }

  HWY_NOINLINE void assemble(const Panel& panel, Packs<D> q, Packs<D> floor) {
    const Packs<D> l = entries(panel);
    l.clear(panel.rows.size() * panel.stride);
    for (const Summand& summand : panel.summands) {
      l.add_product(summand.entry, all<D>(summand.product), q[summand.row]);
    }
    // Raising the diagonal by its last digit keeps most pivots positive where R'QR is nearly
    // singular. One that falls below even that is rounding error.
    constexpr double kEpsilon = std::numeric_limits<T>::epsilon();
    for (int j = 0; j < panel.width; ++j) {
      const auto diagonal = l[j * panel.stride + j];
      floor.set(j, diagonal * all<D>(kEpsilon));
      l.set(j * panel.stride + j, diagonal * all<D>(1 + kEpsilon));
    }
  }

  const Analysis& analysis_;
  Buffer<T> factor_;
  int threads_ = 0;
  std::optional<Schedule> schedule_;
  std::vector<Desk> desks_;
};

}  // namespace marzipan::solve::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
