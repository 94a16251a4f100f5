// Dense work on the panels of one problem, with a register holding neighbouring entries of a row.
// Rows are padded with zeros to whole registers. The functions do what those of Batched do.
#if defined(MARZIPAN_UNBATCHED_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MARZIPAN_UNBATCHED_INL
#undef MARZIPAN_UNBATCHED_INL
#else
#define MARZIPAN_UNBATCHED_INL
#endif

#include <cmath>

#include "solve/analysis.hpp"
#include "solve/buffer.hpp"
#include "solve/simd/packs-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace marzipan::solve::HWY_NAMESPACE {

template <class T>
class Unbatched {
 public:
  using D = hn::CappedTag<T, 1>;  // of an entry
  using Entries = Packs<D>;

  // The rows that are columns of the target are laid out as those columns, with zeros between, so
  // that whole registers can be subtracted from its rows.
  void subtract(const Panel& source, Entries s, const Update& update, const Panel& panel,
                Entries target, const int* position) const {
    const int* rows = source.rows.data();
    for (int first = update.first, last = first; first < update.last; first = last) {
      const int left = (rows[first] - panel.first_column) / kLanes * kLanes;
      const int origin = panel.first_column + left;
      int registers = 1;
      for (; last < update.last; ++last) {
        const int needed = (rows[last] - origin) / kLanes + 1;
        if (needed > std::min(registers + 1, kBlockRegisters)) break;
        registers = needed;
      }
      with_size<kBlockRegisters>(registers, [&]<int kWidth>() HWY_ATTR {
        transpose<kWidth>(s.data, source.stride, source.width, first, last,
                          [=](int j) { return rows[j] - origin; });
        subtract_rows<kWidth>(s.data, source.stride, source.width, first, source.height(),
                              target.data + left, [=](int i) { return position[rows[i]]; });
      });
    }
  }

  void factor(const Panel& panel, Entries l, Entries floor) const {
    const int stride = panel.stride;
    for (int first = 0; first < panel.width; first += kLanes) {
      const int width = std::min(kLanes, panel.width - first);
      if (first > 0) {
        transpose<1>(l.data, stride, first, first, first + width, [=](int j) { return j - first; });
        subtract_rows<1>(l.data, stride, first, first, panel.height(), l.data + first,
                         [=](int i) { return i * stride; });
      }
      factor_columns(l.data + first * stride + first, stride, width, panel.height() - first,
                     floor.data + first);
    }
  }

  void forward(const Panel& panel, Entries l, int height, Entries x) const {
    T* own = x.data + panel.first_column;
    for (int first = 0; first < panel.width; first += kLanes) {
      const int last = std::min(first + kLanes, panel.width);
      const T* columns = l.data + first;
      HWY_ALIGN T solved[kLanes] = {};
      for (int i = first; i < last; ++i) {
        const T* row = columns + i * panel.stride;
        T value = own[i];
        for (int j = 0; j < i - first; ++j) value -= row[j] * solved[j];
        own[i] = solved[i - first] = value * row[i - first];
      }
      subtract_known(panel, columns, hn::Load(Row(), solved), last, height, x.data);
    }
  }

  void forward_rows(const Panel& panel, Entries l, int first_row, int last_row, Entries x) const {
    const T* own = x.data + panel.first_column;
    for (int first = 0; first < panel.width; first += kLanes) {
      HWY_ALIGN T solved[kLanes];
      for (int j = 0; j < kLanes; ++j) solved[j] = first + j < panel.width ? own[first + j] : 0;
      subtract_known(panel, l.data + first, hn::Load(Row(), solved), first_row, last_row, x.data);
    }
  }

  void backward(const Panel& panel, Entries l, Entries x) const {
    T* own = x.data + panel.first_column;
    for (int first = (panel.width - 1) / kLanes * kLanes; first >= 0; first -= kLanes) {
      const int last = std::min(first + kLanes, panel.width);
      const T* columns = l.data + first;
      const auto add_row = [&](int i, V sum) HWY_ATTR {
        return hn::MulAdd(hn::Load(Row(), columns + i * panel.stride),
                          hn::Set(Row(), x.data[panel.rows[i]]), sum);
      };
      V even = hn::Zero(Row());
      V odd = even;
      int i = panel.height() - 1;
      for (; i > last; i -= 2) {
        even = add_row(i, even);
        odd = add_row(i - 1, odd);
      }
      if (i == last) even = add_row(i, even);
      V sums = even + odd;
      for (i = last - 1; i >= first; --i) {
        const T sum = hn::GetLane(hn::TableLookupLanes(sums, every_lane_from(i - first)));
        own[i] = (own[i] - sum) * columns[i * panel.stride + i - first];
        sums =
            hn::MulAdd(hn::Load(Row(), columns + i * panel.stride), hn::Set(Row(), own[i]), sums);
      }
    }
  }

 private:
  using Row = hn::ScalableTag<T>;
  using V = hn::Vec<Row>;
  static constexpr int kLanes = Packs<Row>::kLanes;
  static constexpr int kBlockRows = kRegisters == 32 ? 8 : 4;
  static constexpr int kBlockRegisters = 3;

  static HWY_INLINE auto every_lane_from(int lane) {
    return hn::IndicesFromVec(Row(), hn::Set(hn::RebindToSigned<Row>(), lane));
  }

  static HWY_INLINE void subtract_known(const Panel& panel, const T* columns, V known,
                                        int first_row, int last_row, T* x) {
    for (int i = first_row; i < last_row; ++i) {
      const V products = hn::Load(Row(), columns + i * panel.stride) * known;
      x[panel.rows[i]] -= hn::GetLane(hn::SumOfLanes(Row(), products));
    }
  }

  // Row j of s, for first <= j < last, becomes column column_at(j) of transposed_.
  template <int kWidth, class ColumnAt>
  HWY_INLINE void transpose(const T* s, std::ptrdiff_t stride, int depth, int first, int last,
                            ColumnAt column_at) const {
    const Packs<Row> cleared{transposed_.data()};
    for (int k = 0; k < depth * kWidth; ++k) cleared.set(k, hn::Zero(Row()));
    for (int j = first; j < last; ++j) {
      T* column = transposed_.data() + column_at(j);
      const T* row = s + j * stride;
      for (int k = 0; k < depth; ++k) column[k * kWidth * kLanes] = row[k];
    }
  }

  // Row i of the target -= row i of s times transposed_, for first <= i < height.
  template <int kWidth, class RowAt>
  HWY_INLINE void subtract_rows(const T* s, std::ptrdiff_t stride, int depth, int first, int height,
                                T* target, RowAt row_at) const {
    const Packs<Row> b{transposed_.data()};
    for (int i = first; i < height; i += kBlockRows) {
      with_size<kBlockRows>(height - i, [&]<int kHeight>() HWY_ATTR {
        const T* a = s + i * stride;
        V sums[kHeight][kWidth];
        MARZIPAN_UNROLL for (int r = 0; r < kHeight; ++r) {
          MARZIPAN_UNROLL for (int c = 0; c < kWidth; ++c) sums[r][c] = hn::Zero(Row());
        }
        int k = 0;
        do {
          V right[kWidth];
          MARZIPAN_UNROLL for (int c = 0; c < kWidth; ++c) right[c] = b[k * kWidth + c];
          MARZIPAN_UNROLL for (int r = 0; r < kHeight; ++r) {
            const V left = hn::Set(Row(), a[r * stride + k]);
            MARZIPAN_UNROLL for (int c = 0; c < kWidth; ++c) {
              sums[r][c] = hn::MulAdd(left, right[c], sums[r][c]);
            }
          }
        } while (++k < depth);
        MARZIPAN_UNROLL for (int r = 0; r < kHeight; ++r) {
          const Packs<Row> row{target + row_at(i + r)};
          MARZIPAN_UNROLL for (int c = 0; c < kWidth; ++c) row.set(c, row[c] - sums[r][c]);
        }
      });
    }
  }

  // Factors one register's width of columns. Eliminating column k takes from every row its entry k
  // times multipliers[k], which is zero up to lane k; the rows are scaled at the end.
  static void factor_columns(T* l, std::ptrdiff_t stride, int width, int height, const T* floor) {
    for (int i = 0; i < width; ++i) {
      for (int j = 0; j < i; ++j) l[j * stride + i] = l[i * stride + j];
    }
    V multipliers[kLanes];
    HWY_ALIGN T scales[kLanes] = {};
    for (int k = 0; k < width; ++k) {
      const T pivot = l[k * stride + k];
      const T inverse = pivot > floor[k] ? 1 / pivot : 0;
      scales[k] = std::sqrt(inverse);
      multipliers[k] = hn::IfThenZeroElse(
          hn::FirstN(Row(), k + 1), hn::Load(Row(), l + k * stride) * hn::Set(Row(), inverse));
      for (int i = k + 1; i < width; ++i) {
        const Packs<Row> row{l + i * stride};
        row.set(0, hn::NegMulAdd(hn::Set(Row(), row.data[k]), multipliers[k], row[0]));
      }
    }
    const V scale = hn::Load(Row(), scales);
    for (int i = 0; i < width; ++i) {
      const Packs<Row> row{l + i * stride};
      row.set(0, hn::IfThenElse(hn::FirstN(Row(), i), row[0] * scale, scale));
    }
    for (int i = width; i < height; i += kBlockRows) {
      with_size<kBlockRows>(height - i, [&]<int kHeight>() HWY_ATTR {
        V rows[kHeight];
        MARZIPAN_UNROLL for (int r = 0; r < kHeight; ++r) {
          rows[r] = hn::Load(Row(), l + (i + r) * stride);
        }
        for (int k = 0; k + 1 < width; ++k) {
          const auto lane = every_lane_from(k);
          MARZIPAN_UNROLL for (int r = 0; r < kHeight; ++r) {
            rows[r] = hn::NegMulAdd(hn::TableLookupLanes(rows[r], lane), multipliers[k], rows[r]);
          }
        }
        MARZIPAN_UNROLL for (int r = 0; r < kHeight; ++r) {
          hn::Store(rows[r] * scale, Row(), l + (i + r) * stride);
        }
      });
    }
  }

  Buffer<T> transposed_{std::size_t{Analysis::kWidest} * kBlockRegisters * kLanes};
};

}  // namespace marzipan::solve::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
