// Highway compiles each -inl.hpp file once for every instruction set; hence the guard that toggles.
#if defined(MARZIPAN_PACKS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MARZIPAN_PACKS_INL
#undef MARZIPAN_PACKS_INL
#else
#define MARZIPAN_PACKS_INL
#endif

#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <limits>
#include <type_traits>

#ifndef MARZIPAN_UNROLL
#define MARZIPAN_UNROLL _Pragma("GCC unroll 16")
#endif

HWY_BEFORE_NAMESPACE();
namespace marzipan::solve::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// A view of an array whose elements hold one value for each lane of D.
template <class D>
struct Packs {
  using T = hn::TFromD<D>;
  using V = hn::Vec<D>;
  static constexpr std::ptrdiff_t kLanes = hn::MaxLanes(D());

  T* data = nullptr;

  HWY_INLINE V operator[](std::ptrdiff_t i) const { return hn::Load(D(), data + i * kLanes); }
  HWY_INLINE Packs operator+(std::ptrdiff_t i) const { return {data + i * kLanes}; }
  HWY_INLINE void set(std::ptrdiff_t i, V value) const { hn::Store(value, D(), data + i * kLanes); }
  HWY_INLINE void add_product(std::ptrdiff_t i, V a, V b) const {
    set(i, hn::MulAdd(a, b, (*this)[i]));
  }
  HWY_INLINE T& at(std::ptrdiff_t i, std::size_t lane) const { return data[i * kLanes + lane]; }
  HWY_INLINE void clear(std::ptrdiff_t count) const { std::fill_n(data, count * kLanes, T{0}); }
};

template <class D>
HWY_INLINE hn::Vec<D> all(double value) {
  return hn::Set(D(), static_cast<hn::TFromD<D>>(value));
}

template <class D>
HWY_INLINE auto to_array(hn::Vec<D> value) {
  std::array<hn::TFromD<D>, Packs<D>::kLanes> lanes;
  hn::StoreU(value, D(), lanes.data());
  return lanes;
}

// Calls body.operator()<size>(), for a size from 1 to kMost, so that its loops can be unrolled.
template <int kMost, class Body>
HWY_INLINE void with_size(int size, const Body& body) {
  if constexpr (kMost > 1) {
    if (size < kMost) return with_size<kMost - 1>(size, body);
  }
  body.template operator()<kMost>();
}

inline constexpr int kRegisters = HWY_TARGET <= HWY_AVX3 || HWY_ARCH_ARM_A64 ? 32 : 16;

}  // namespace marzipan::solve::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
