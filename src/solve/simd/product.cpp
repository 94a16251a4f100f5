#include "solve/product.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solve/simd/product.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "solve/simd/packs-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace marzipan::solve::HWY_NAMESPACE {

using D = hn::ScalableTag<double>;
constexpr int kLanes = Packs<D>::kLanes;
constexpr int kBlockRows = kRegisters == 32 ? 8 : 4;
constexpr int kBlockRegisters = 3;

// A block of c stays in registers.
template <int kRows, int kWidth>
HWY_INLINE void add_block(const Picked& a, int first, const double* b, double* c, int stride) {
  hn::Vec<D> sums[kRows][kWidth];
  const double* rows[kRows];
  MARZIPAN_UNROLL for (int i = 0; i < kRows; ++i) {
    rows[i] = a.data + a.rows[first + i];
    MARZIPAN_UNROLL for (int j = 0; j < kWidth; ++j) {
      sums[i][j] = hn::LoadU(D(), c + i * stride + j * kLanes);
    }
  }
  for (const int column : a.columns) {
    hn::Vec<D> right[kWidth];
    MARZIPAN_UNROLL for (int j = 0; j < kWidth; ++j) right[j] = hn::LoadU(D(), b + j * kLanes);
    MARZIPAN_UNROLL for (int i = 0; i < kRows; ++i) {
      const auto left = hn::Set(D(), rows[i][column]);
      MARZIPAN_UNROLL for (int j = 0; j < kWidth; ++j) {
        sums[i][j] = hn::MulAdd(left, right[j], sums[i][j]);
      }
    }
    b += stride;
  }
  MARZIPAN_UNROLL for (int i = 0; i < kRows; ++i) {
    MARZIPAN_UNROLL for (int j = 0; j < kWidth; ++j) {
      hn::StoreU(sums[i][j], D(), c + i * stride + j * kLanes);
    }
  }
}

// A stretch of b at a time, which stays in the first cache.
void add_picked_product(const Picked& whole, const double* b, double* c, int stride) {
  constexpr std::size_t kDepth = 64;
  const int height = static_cast<int>(whole.rows.size());
  for (std::size_t done = 0; done < whole.columns.size(); done += kDepth) {
    const Picked a{whole.data, whole.rows,
                   whole.columns.subspan(done, std::min(kDepth, whole.columns.size() - done))};
    for (int first = 0; first < height; first += kBlockRows) {
      with_size<kBlockRows>(height - first, [&]<int kRows>() HWY_ATTR {
        for (int left = 0; left < stride; left += kBlockRegisters * kLanes) {
          with_size<kBlockRegisters>((stride - left) / kLanes, [&]<int kWidth>() HWY_ATTR {
            add_block<kRows, kWidth>(a, first, b + done * stride + left, c + first * stride + left,
                                     stride);
          });
        }
      });
    }
  }
}

}  // namespace marzipan::solve::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace marzipan::solve {

HWY_EXPORT(add_picked_product);

void add_product(const Picked& a, const double* b, double* c, int stride) {
  HWY_DYNAMIC_DISPATCH(add_picked_product)(a, b, c, stride);
}

}  // namespace marzipan::solve
#endif
