// The yardstick: this core's rate of dense matrix multiplication.

#include <cstddef>
#include <stdexcept>
#include <vector>

#include "probe.hpp"

template <class Real>
using Gemm = void(const char* transpose_a, const char* transpose_b, const int* m, const int* n,
                  const int* k, const Real* alpha, const Real* a, const int* stride_a,
                  const Real* b, const int* stride_b, const Real* beta, Real* c,
                  const int* stride_c);

// From the BLAS that CHOLMOD loaded; null where it has none of that name.
extern "C" {
[[gnu::weak]] Gemm<double> dgemm_;  // NOLINT(readability-identifier-naming)
[[gnu::weak]] Gemm<float> sgemm_;   // NOLINT(readability-identifier-naming)
[[gnu::weak]] char* openblas_get_corename();
[[gnu::weak]] char* openblas_get_config();
}

namespace marzipan::bench {
namespace {

constexpr int kSize = 1536;
constexpr double kBudget = 0.6;

// Small whole numbers, so that every product is exact in either precision.
template <class Real>
std::vector<Real> matrix(std::size_t period) {
  std::vector<Real> entries(std::size_t{kSize} * kSize);
  for (std::size_t i = 0; i < entries.size(); ++i) entries[i] = static_cast<Real>(i % period) - 3;
  return entries;
}

template <class Real>
std::vector<double> times(const std::vector<Real>& square, const std::vector<double>& x) {
  std::vector<double> product(kSize);
  for (std::size_t i = 0; i < square.size(); ++i) product[i % kSize] += square[i] * x[i / kSize];
  return product;
}

template <class Real>
double gflops(Gemm<Real>* gemm) {
  if (gemm == nullptr) throw std::runtime_error("no BLAS is loaded");
  const auto a = matrix<Real>(7);
  const auto b = matrix<Real>(11);
  std::vector<Real> c(a.size());
  const Real one = 1;
  const Real zero = 0;
  const double seconds = best_seconds(kBudget, [&] {
    gemm("N", "N", &kSize, &kSize, &kSize, &one, a.data(), &kSize, b.data(), &kSize, &zero,
         c.data(), &kSize);
  });

  // A kernel forced on a processor that it was not made for can be fast and wrong.
  std::vector<double> x(kSize);
  for (int i = 0; i < kSize; ++i) x[i] = i + 1;
  if (times(c, x) != times(a, times(b, x))) throw std::runtime_error("the BLAS multiplies wrongly");
  return 2e-9 * kSize * kSize * kSize / seconds;
}

std::string text_of(char* (*ask)()) { return ask != nullptr ? ask() : "not OpenBLAS"; }

}  // namespace

cli::Command gemm_command() {
  return {"gemm", "Time and check the BLAS's matrix multiply", {}, "", [] {
            return answer({{"double", gflops(dgemm_)},
                           {"single", gflops(sgemm_)},
                           {"kernel", text_of(openblas_get_corename)},
                           {"blas", text_of(openblas_get_config)}});
          }};
}

}  // namespace marzipan::bench
