// Passes over the rows of a problem, which threads share and ranks may split.
#if defined(MARZIPAN_PASSES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MARZIPAN_PASSES_INL
#undef MARZIPAN_PASSES_INL
#else
#define MARZIPAN_PASSES_INL
#endif

#include <functional>
#include <utility>

#include "core/team.hpp"
#include "solve/buffer.hpp"
#include "solve/row_blocks.hpp"
#include "solve/simd/packs-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace marzipan::solve::HWY_NAMESPACE {

// The ranks among which a problem's rows are split. Mostly there is one, and none of this does
// anything. Several work on one problem at a time, so only the first lane is exchanged.
template <class D>
struct Peers {
  using V = hn::Vec<D>;

  const Team* team = &Team::alone();
  std::function<void(hn::TFromD<D>*)> send_to_owners = {};

  V sum(V value) const { return team->size() == 1 ? value : all<D>(team->sum(hn::GetLane(value))); }
  V most(V value) const {
    return team->size() == 1 ? value : all<D>(team->most(hn::GetLane(value)));
  }
};

template <class D>
class Passes {
 public:
  using V = hn::Vec<D>;

  explicit Passes(const Rows& rows)
      : blocks_(rows), tallies_(blocks_.size() * kTallies * Packs<D>::kLanes) {}

  void use_threads(int threads) { threads_ = threads; }

  // Calls pass(first, last, tally) for each block of rows, which may set up to four tallies.
  template <class Pass>
  HWY_INLINE void run(const Pass& pass) {
    blocks_.run(threads_,
                [&](int block, int first, int last) HWY_ATTR { pass(first, last, tally(block)); });
  }

  // Of one tally of the last pass, on this rank.
  HWY_INLINE V sum(int which) const {
    V total = tally(0)[which];
    for (int block = 1; block < blocks_.size(); ++block) total = total + tally(block)[which];
    return total;
  }

  HWY_INLINE V most(int which) const {
    V largest = tally(0)[which];
    for (int block = 1; block < blocks_.size(); ++block)
      largest = hn::Max(largest, tally(block)[which]);
    return largest;
  }

 private:
  static constexpr std::ptrdiff_t kTallies = 4;

  HWY_INLINE Packs<D> tally(int block) const {
    return Packs<D>{tallies_.data()} + block * kTallies;
  }

  RowBlocks blocks_;
  Buffer<hn::TFromD<D>> tallies_;
  int threads_ = 1;
};

}  // namespace marzipan::solve::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
