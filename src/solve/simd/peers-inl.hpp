// The ranks among which a problem's rows are split. Mostly there is one, and none of this does
// anything.
#if defined(MARZIPAN_PEERS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MARZIPAN_PEERS_INL
#undef MARZIPAN_PEERS_INL
#else
#define MARZIPAN_PEERS_INL
#endif

#include <functional>

#include "core/team.hpp"
#include "solve/simd/packs-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace marzipan::solve::HWY_NAMESPACE {

// Several ranks work on one problem at a time, so only the first lane is exchanged.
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

}  // namespace marzipan::solve::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
