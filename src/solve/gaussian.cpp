#include "solve/gaussian.hpp"

#include <algorithm>
#include <functional>

#include "core/cancel.hpp"
#include "solve/product.hpp"

namespace marzipan::solve {
namespace {

// 0, step, 2 step, and so on.
std::vector<int> offsets(int count, int step) {
  std::vector<int> all(count);
  for (int i = 0; i < count; ++i) all[i] = i * step;
  return all;
}

// Of a panel's own triangle, whose diagonal holds reciprocals. `inverse` starts as zeros.
void invert_triangle(const Panel& panel, const double* l, double* inverse) {
  for (int i = 0; i < panel.width; ++i) {
    const double* given = l + i * panel.stride;
    double* row = inverse + i * panel.stride;
    row[i] = 1;
    for (int k = 0; k < i; ++k) {
      for (int j = 0; j <= k; ++j) row[j] -= given[k] * inverse[k * panel.stride + j];
    }
    for (int j = 0; j <= i; ++j) row[j] *= given[i];
  }
}

}  // namespace

Gaussian::Gaussian(const Rows& rows, int threads)
    : analysis_(rows, {.padding = simd_lanes(Precision::full), .threads = threads}),
      schedule_(analysis_, threads),
      factor_(make_factor(analysis_)),
      place_(rows.unknowns),
      covariance_(analysis_.entries) {
  for (int k = 0; k < rows.unknowns; ++k) place_[analysis_.order[k]] = k;
  factor_->use_threads(threads);
}

std::vector<double> Gaussian::scattered(std::span<const double> weighted_residuals) const {
  std::vector<double> sums(place_.size(), 0);
  for (int row = 0; row < analysis_.rows.size(); ++row) {
    for (const Term& term : analysis_.rows[row])
      sums[term.unknown] += term.value * weighted_residuals[row];
  }
  return sums;
}

std::vector<double> Gaussian::in_own_order(const std::vector<double>& z) const {
  std::vector<double> own(z.size());
  std::ranges::transform(place_, own.begin(), [&](int place) { return z[place]; });
  return own;
}

std::vector<double> Gaussian::factor(std::vector<double> precisions,
                                     std::span<const double> weighted_residuals) {
  std::vector<double> z = scattered(weighted_residuals);
  factor_->factor_and_forward(precisions.data(), z.data());
  factor_->backward(z.data());
  return in_own_order(z);
}

std::vector<double> Gaussian::solve(std::span<const double> weighted_residuals) {
  std::vector<double> z = scattered(weighted_residuals);
  factor_->forward(z.data());
  factor_->backward(z.data());
  return in_own_order(z);
}

// z += Z22 y, where Z22 is the covariance of the rows below a panel. Each panel that has some of
// them as its columns holds their square, and the strip under it, which also stands for its mirror.
void Gaussian::add_below(const Panel& panel, const double* y, double* z) const {
  const std::span below = panel.rows.subspan(panel.width);
  std::vector<int> rows;
  std::vector<int> columns;
  for (std::size_t first = 0, last = 0; first < below.size(); first = last) {
    const Panel& source = analysis_.panels[analysis_.panel_of[below[first]]];
    columns.clear();
    for (; last < below.size() && below[last] < source.first_column + source.width; ++last)
      columns.push_back(below[last] - source.first_column);
    rows.clear();
    for (int row = 0; const int wanted : below.subspan(first)) {
      while (source.rows[row] < wanted) ++row;
      rows.push_back(row * source.stride);
    }
    const double* entries = covariance_.data() + source.offset;
    add_product({entries, rows, columns}, y + first * panel.stride, z + first * panel.stride,
                panel.stride);
    add_product({entries, columns, std::span(rows).subspan(columns.size())},
                y + last * panel.stride, z + first * panel.stride, panel.stride);
  }
}

// With V = L11^-1 and Y = -L21 V, the covariance has Z21 = Z22 Y and Z11 = V'V + Y'Z21.
void Gaussian::invert(const Panel& panel, std::vector<double>& block) {
  const int top = panel.width * panel.stride;
  const std::vector<int> rows = offsets(panel.height(), panel.stride);
  const std::vector<int> columns = offsets(panel.width, 1);
  const std::span own_rows = std::span(rows).first(panel.width);
  const std::span rows_below = std::span(rows).subspan(panel.width);
  const double* l = factor_->entries() + panel.offset;
  double* z = covariance_.data() + panel.offset;

  block.assign(panel.rows.size() * panel.stride, 0);  // -V, and then Y
  invert_triangle(panel, l, block.data());
  std::transform(block.begin(), block.begin() + top, block.begin(), std::negate());
  add_product({l, rows_below, columns}, block.data(), block.data() + top, panel.stride);
  std::fill_n(z, block.size(), 0);
  add_below(panel, block.data() + top, z + top);
  add_product({block.data(), columns, own_rows}, block.data(), z, panel.stride);
  add_product({block.data(), columns, rows_below}, z + top, z, panel.stride);
}

void Gaussian::add_variances(const Panel& panel, std::vector<double>& block,
                             std::vector<double>& variances) const {
  std::copy_n(covariance_.data() + panel.offset, block.size(), block.begin());
  for (int j = 0; j < panel.width; ++j)
    block[j * panel.stride + j] /= 2;  // the rest stand for two entries each
  for (auto next = panel.summands.begin(); next != panel.summands.end();) {
    const int row = next->row;
    double sum = 0;
    for (; next != panel.summands.end() && next->row == row; ++next)
      sum += next->product * block[next->entry];
    variances[row] += 2 * sum;
  }
}

// The panels of one row are each other's ancestors, so no two threads add to its variance at once.
std::vector<double> Gaussian::row_variances() {
  std::vector<double> variances(analysis_.rows.size(), 0);
  schedule_.downward([&](Schedule::Task task, int) {
    std::vector<double> block;
    for (int at = task.last - 1; at >= task.first; --at) {
      stop_if_cancelled();
      invert(analysis_.panels[at], block);
      add_variances(analysis_.panels[at], block, variances);
    }
  });
  return variances;
}

double Gaussian::variance(std::span<const Term> sum) const {
  std::vector<std::pair<int, double>> terms;
  terms.reserve(sum.size());
  for (const Term& term : sum) terms.emplace_back(place_[term.unknown], term.value);
  std::ranges::sort(terms);
  double total = 0;
  for (auto column = terms.begin(); column != terms.end(); ++column) {
    const Panel& panel = analysis_.panels[analysis_.panel_of[column->first]];
    const double* entries =
        covariance_.data() + panel.offset + (column->first - panel.first_column);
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
