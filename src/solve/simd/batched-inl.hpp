// Dense work on panels whose entries hold one problem in each lane.
#if defined(MARZIPAN_BATCHED_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MARZIPAN_BATCHED_INL
#undef MARZIPAN_BATCHED_INL
#else
#define MARZIPAN_BATCHED_INL
#endif

#include "solve/analysis.hpp"
#include "solve/simd/packs-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace marzipan::solve::HWY_NAMESPACE {

template <class T, std::size_t kMostLanes = hn::MaxLanes(hn::ScalableTag<T>())>
class Batched {
 public:
  using D = hn::CappedTag<T, kMostLanes>;  // of an entry
  using V = hn::Vec<D>;
  using Entries = Packs<D>;

  // target -= S[first:] S[first:last]'. Row i of L starts at target[position[i]].
  void subtract(const Panel& source, Entries s, const Update& update, const Panel& panel,
                Entries target, const int* position) const {
    const int* rows = source.rows.data();
    subtract_products(
        s, source.stride, source.width, update.first, update.last, source.height(), target,
        [=](int i) { return position[rows[i]]; },
        [=, first = panel.first_column](int j) { return rows[j] - first; });
  }

  // Leaves the reciprocal of each diagonal entry of L in its place, or 0 where the pivot fell below
  // `floor`: that unknown then stays where it is.
  void factor(const Panel& panel, Entries l, Entries floor) const {
    const int stride = panel.stride;
    for (int first = 0; first < panel.width; first += kColumns) {
      const int last = std::min(first + kColumns, panel.width);
      if (first > 0) {
        subtract_products(
            l, stride, first, first, last, panel.height(), l, [=](int i) { return i * stride; },
            [](int j) { return j; });
      }
      with_size<kColumns>(last - first, [&]<int kWidth>() HWY_ATTR {
        factor_columns<kWidth>(l + (first * stride + first), stride, panel.height() - first,
                               floor + first);
      });
    }
  }

  // The panel's share of solving L y = x in place, for the rows before `height`.
  void forward(const Panel& panel, Entries l, int height, Entries x) const {
    for (int first = 0; first < panel.width; first += kSolved) {
      with_size<kSolved>(panel.width - first, [&]<int kWidth>() HWY_ATTR {
        forward_columns<kWidth>(panel, first, height - first, l, x);
      });
    }
  }

  // The same for some later rows, once its own unknowns are known.
  void forward_rows(const Panel& panel, Entries l, int first_row, int last_row, Entries x) const {
    for (int i = first_row; i < last_row; ++i) {
      V value = x[panel.rows[i]];
      for (int j = 0; j < panel.width; ++j)
        value = hn::NegMulAdd(l[i * panel.stride + j], x[panel.first_column + j], value);
      x.set(panel.rows[i], value);
    }
  }

  // Its share of solving L' y = x in place.
  void backward(const Panel& panel, Entries l, Entries x) const {
    for (int first = (panel.width - 1) / kSolved * kSolved; first >= 0; first -= kSolved) {
      with_size<kSolved>(panel.width - first, [&]<int kWidth>() HWY_ATTR {
        backward_columns<kWidth>(panel, first, l, x);
      });
    }
  }

 private:
  // A block of kRows x kColumns sums stays in registers. Its size does not change any result.
  static constexpr int kRows = kRegisters == 32 ? 6 : 3;
  static constexpr int kColumns = 4;
  static constexpr int kSolved = 8;

  // target(i, j) -= the first `depth` entries of row i of s, dotted with those of row j, for
  // first <= j < last and j <= i < height. A few entries above the diagonal are touched too.
  template <class RowAt, class ColumnAt>
  static HWY_INLINE void subtract_products(Entries s, int stride, int depth, int first, int last,
                                           int height, Entries target, RowAt row_at,
                                           ColumnAt column_at) {
    for (int j = first; j < last; j += kColumns) {
      with_size<kColumns>(last - j, [&]<int kWidth>() HWY_ATTR {
        int columns[kWidth];
        for (int c = 0; c < kWidth; ++c) columns[c] = column_at(j + c);
        for (int i = j; i < height; i += kRows) {
          with_size<kRows>(height - i, [&]<int kHeight>() HWY_ATTR {
            subtract_block<kHeight, kWidth>(s, stride, depth, i, j, target, row_at, columns);
          });
        }
      });
    }
  }

  template <int kHeight, int kWidth, class RowAt>
  static HWY_INLINE void subtract_block(Entries s, std::ptrdiff_t stride, int depth, int i, int j,
                                        Entries target, RowAt row_at, const int* columns) {
    const Entries a = s + i * stride;
    const Entries b = s + j * stride;
    V sums[kHeight][kWidth];
    MARZIPAN_UNROLL for (int r = 0; r < kHeight; ++r) {
      MARZIPAN_UNROLL for (int c = 0; c < kWidth; ++c) sums[r][c] = hn::Zero(D());
    }
    int k = 0;
    do {
      V right[kWidth];
      MARZIPAN_UNROLL for (int c = 0; c < kWidth; ++c) right[c] = b[c * stride + k];
      MARZIPAN_UNROLL for (int r = 0; r < kHeight; ++r) {
        const V left = a[r * stride + k];
        MARZIPAN_UNROLL for (int c = 0; c < kWidth; ++c) {
          sums[r][c] = hn::MulAdd(left, right[c], sums[r][c]);
        }
      }
    } while (++k < depth);
    MARZIPAN_UNROLL for (int r = 0; r < kHeight; ++r) {
      const Entries row = target + row_at(i + r);
      MARZIPAN_UNROLL for (int c = 0; c < kWidth; ++c) {
        row.set(columns[c], row[columns[c]] - sums[r][c]);
      }
    }
  }

  template <int kWidth>
  static HWY_INLINE void factor_columns(Entries l, std::ptrdiff_t stride, int height,
                                        Entries floor) {
    V corner[kWidth][kWidth];
    MARZIPAN_UNROLL for (int i = 0; i < kWidth; ++i) {
      MARZIPAN_UNROLL for (int j = 0; j <= i; ++j) {
        V entry = l[i * stride + j];
        MARZIPAN_UNROLL for (int k = 0; k < j; ++k) {
          entry = hn::NegMulAdd(corner[i][k], corner[j][k], entry);
        }
        corner[i][j] = j < i ? entry * corner[j][j]
                             : hn::IfThenElseZero(entry > floor[i], all<D>(1) / hn::Sqrt(entry));
        l.set(i * stride + j, corner[i][j]);
      }
    }
    for (int i = kWidth; i < height; ++i) {
      V row[kWidth];
      MARZIPAN_UNROLL for (int j = 0; j < kWidth; ++j) {
        V entry = l[i * stride + j];
        MARZIPAN_UNROLL for (int k = 0; k < j; ++k) entry =
            hn::NegMulAdd(row[k], corner[j][k], entry);
        row[j] = entry * corner[j][j];
        l.set(i * stride + j, row[j]);
      }
    }
  }

  template <int kWidth>
  static HWY_INLINE void forward_columns(const Panel& panel, int first, int height, Entries l,
                                         Entries x) {
    const std::ptrdiff_t stride = panel.stride;
    const int* rows = panel.rows.data() + first;
    const Entries own = x + rows[0];
    l = l + (first * stride + first);
    V solved[kWidth];
    MARZIPAN_UNROLL for (int i = 0; i < kWidth; ++i) {
      V value = own[i];
      MARZIPAN_UNROLL for (int j = 0; j < i; ++j) {
        value = hn::NegMulAdd(l[i * stride + j], solved[j], value);
      }
      solved[i] = value * l[i * stride + i];
      own.set(i, solved[i]);
    }
    for (int i = kWidth; i < height; ++i) {
      V value = x[rows[i]];
      MARZIPAN_UNROLL for (int j = 0; j < kWidth; ++j) {
        value = hn::NegMulAdd(l[i * stride + j], solved[j], value);
      }
      x.set(rows[i], value);
    }
  }

  template <int kWidth>
  static HWY_INLINE void backward_columns(const Panel& panel, int first, Entries l, Entries x) {
    const std::ptrdiff_t stride = panel.stride;
    const int* rows = panel.rows.data() + first;
    const Entries own = x + rows[0];
    l = l + (first * stride + first);
    V sums[kWidth];
    MARZIPAN_UNROLL for (int j = 0; j < kWidth; ++j) sums[j] = own[j];
    for (int i = panel.height() - first - 1; i >= kWidth; --i) {
      const V known = x[rows[i]];
      MARZIPAN_UNROLL for (int j = 0; j < kWidth; ++j) {
        sums[j] = hn::NegMulAdd(l[i * stride + j], known, sums[j]);
      }
    }
    MARZIPAN_UNROLL for (int i = kWidth - 1; i >= 0; --i) {
      const V known = sums[i] * l[i * stride + i];
      own.set(i, known);
      MARZIPAN_UNROLL for (int j = 0; j < i; ++j) {
        sums[j] = hn::NegMulAdd(l[i * stride + j], known, sums[j]);
      }
    }
  }
};

}  // namespace marzipan::solve::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
