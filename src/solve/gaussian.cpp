#include "solve/gaussian.hpp"

#include <Eigen/Core>
#include <algorithm>

#include "solve/blas.hpp"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" void dsymm_(const char* side, const char* triangle, const int* m, const int* n,
                       const double* alpha, const double* a, const int* lda, const double* b,
                       const int* ldb, const double* beta, double* c, const int* ldc);

namespace marzipan::solve {
namespace {

using Matrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
using Stride = Eigen::OuterStride<>;

}  // namespace

Gaussian::Gaussian(const Rows& rows)
    : analysis_(rows, simd_lanes(Precision::full), false),
      factor_(make_factor(analysis_)),
      place_(rows.unknowns),
      covariance_(analysis_.entries) {
  use_one_blas_thread();
  for (int k = 0; k < rows.unknowns; ++k) place_[analysis_.order[k]] = k;
  for (int panel = 0; panel < std::ssize(analysis_.panels); ++panel)
    panel_of_.insert(panel_of_.end(), analysis_.panels[panel].width, panel);
}

std::vector<double> Gaussian::scattered(std::span<const double> pulls) const {
  std::vector<double> sums(place_.size(), 0);
  for (int row = 0; row < analysis_.rows.size(); ++row) {
    for (const Term& term : analysis_.rows[row]) sums[term.unknown] += term.value * pulls[row];
  }
  return sums;
}

std::vector<double> Gaussian::in_own_order(const std::vector<double>& z) const {
  std::vector<double> own(z.size());
  std::ranges::transform(place_, own.begin(), [&](int place) { return z[place]; });
  return own;
}

std::vector<double> Gaussian::factor(std::vector<double> precisions,
                                     std::span<const double> pulls) {
  std::vector<double> z = scattered(pulls);
  factor_->factor_and_solve(precisions.data(), z.data());
  return in_own_order(z);
}

std::vector<double> Gaussian::solve(std::span<const double> pulls) {
  std::vector<double> z = scattered(pulls);
  factor_->solve(z.data());
  return in_own_order(z);
}

// The lower triangle of the covariance of the rows below a panel, from the panels that have them as
// columns.
void Gaussian::gather_below(const Panel& panel, std::vector<double>& block) const {
  const std::span below = panel.rows.subspan(panel.width);
  block.resize(below.size() * below.size());
  for (std::size_t first = 0, last = 0; first < below.size(); first = last) {
    const Panel& source = analysis_.panels[panel_of_[below[first]]];
    while (last < below.size() && below[last] < source.first_column + source.width) ++last;
    for (std::size_t i = first, row = 0; i < below.size(); ++i) {
      while (source.rows[row] < below[i]) ++row;
      const double* entries = &covariance_[source.offset + row * source.stride];
      for (std::size_t j = first; j < last; ++j)
        block[i * below.size() + j] = entries[below[j] - source.first_column];
    }
  }
}

// With Y = L21 / L11, the covariance has Z21 = -Z22 Y and Z11 = (L11 L11')^-1 - Y'Z21.
void Gaussian::invert(const Panel& panel, std::vector<double>& block) {
  const int width = panel.width;
  const int below = panel.height() - width;
  const Eigen::Map<const Matrix, 0, Stride> l(factor_->entries() + panel.offset, panel.height(),
                                              width, Stride(panel.stride));
  Eigen::Map<Matrix, 0, Stride> z(&covariance_[panel.offset], panel.height(), width,
                                  Stride(panel.stride));
  Matrix top = l.topRows(width);
  top.diagonal() = top.diagonal().cwiseInverse();
  const Matrix over = top.triangularView<Eigen::Lower>().solve(Matrix::Identity(width, width));
  z.topRows(width).noalias() = over.transpose() * over;
  if (below == 0) return;

  const Matrix y = l.bottomRows(below) * over.triangularView<Eigen::Lower>();
  gather_below(panel, block);
  const double minus_one = -1;
  const double zero = 0;
  dsymm_("R", "U", &width, &below, &minus_one, block.data(), &below, y.data(), &width, &zero,
         &z(width, 0), &panel.stride);
  z.topRows(width).noalias() -= y.transpose() * z.bottomRows(below);
}

std::vector<double> Gaussian::row_variances() {
  std::vector<double> variances(analysis_.rows.size(), 0);
  std::vector<double> block;
  for (std::size_t left = analysis_.panels.size(); left > 0; --left) {
    const Panel& panel = analysis_.panels[left - 1];
    invert(panel, block);
    const auto first = covariance_.begin() + static_cast<std::ptrdiff_t>(panel.offset);
    block.assign(first, first + panel.height() * panel.stride);
    for (int j = 0; j < panel.width; ++j)
      block[j * panel.stride + j] /= 2;  // the rest stand for two entries each
    for (const auto& [entry, row, product] : panel.summands)
      variances[row] += 2 * product * block[entry];
  }
  return variances;
}

double Gaussian::variance(std::span<const Term> sum) const {
  std::vector<std::pair<int, double>> terms;
  terms.reserve(sum.size());
  for (const Term& term : sum) terms.emplace_back(place_[term.unknown], term.value);
  std::ranges::sort(terms);
  double total = 0;
  for (auto column = terms.begin(); column != terms.end(); ++column) {
    const Panel& panel = analysis_.panels[panel_of_[column->first]];
    const double* entries = &covariance_[panel.offset + (column->first - panel.first_column)];
    auto row = panel.rows.begin();
    for (auto other = column; other != terms.end(); ++other) {
      if (*row != other->first) ++row;
      if (*row != other->first) row = std::lower_bound(row, panel.rows.end(), other->first);
      total += (other == column ? 1 : 2) * column->second * other->second *
               entries[(row - panel.rows.begin()) * panel.stride];
    }
  }
  return std::max(total, 0.0);
}

}  // namespace marzipan::solve
