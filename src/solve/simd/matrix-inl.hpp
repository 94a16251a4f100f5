// R, applied a row at a time to one vector in each lane.
#if defined(MARZIPAN_MATRIX_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MARZIPAN_MATRIX_INL
#undef MARZIPAN_MATRIX_INL
#else
#define MARZIPAN_MATRIX_INL
#endif

#include <span>
#include <vector>

#include "solve/problem.hpp"
#include "solve/simd/packs-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace marzipan::solve::HWY_NAMESPACE {

template <class D>
class Matrix {
 public:
  using T = hn::TFromD<D>;
  using V = hn::Vec<D>;

  explicit Matrix(const Rows& rows) : starts_(rows.starts.data()) {
    terms_.reserve(rows.terms.size());
    for (const Term& term : rows.terms)
      terms_.push_back({term.unknown, static_cast<T>(term.value)});
  }

  // Row i times z.
  HWY_INLINE V gather(int i, Packs<D> z) const {
    V sum = hn::Zero(D());
    for (const Coefficient& term : row(i)) {
      sum = hn::MulAdd(hn::Set(D(), term.value), z[term.unknown], sum);
    }
    return sum;
  }

  // sums += value times row i.
  HWY_INLINE void scatter(int i, V value, Packs<D> sums) const {
    for (const Coefficient& term : row(i)) {
      sums.add_product(term.unknown, hn::Set(D(), term.value), value);
    }
  }

  HWY_INLINE void scatter(int i, V value, Packs<D> sums, V other, Packs<D> other_sums) const {
    for (const auto [unknown, coefficient] : row(i)) {
      sums.add_product(unknown, hn::Set(D(), coefficient), value);
      other_sums.add_product(unknown, hn::Set(D(), coefficient), other);
    }
  }

 private:
  struct Coefficient {
    int unknown;
    T value;
  };

  HWY_INLINE std::span<const Coefficient> row(int i) const {
    return {terms_.data() + starts_[i], terms_.data() + starts_[i + 1]};
  }

  const int* starts_;
  std::vector<Coefficient> terms_;
};

}  // namespace marzipan::solve::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
