#include "solve/ranks/normal_equations.hpp"

#include <algorithm>
#include <utility>

#include "solve/blas.hpp"

namespace marzipan::solve {

NormalEquations::NormalEquations(Block block, const Team& team, int threads)
    : interface_(make_interface(block.places, team)),
      shared_(static_cast<int>(block.places[team.rank()].size())),
      analysis_(block.rows,
                {.padding = simd_lanes(Precision::full), .kept = shared_, .threads = threads}),
      kept_(std::ranges::find_if(analysis_.panels, &Panel::is_kept), analysis_.panels.end()),
      factor_(make_factor(analysis_)),
      original_(analysis_.order),
      ghosts_(std::move(block.ghosts)) {
  for (int& unknown : original_) unknown = block.original[unknown];
  use_threads(threads);
}

void NormalEquations::factor_and_solve(double* q, double* b) {
  factor_->factor_and_forward(q, b);
  {
    const BlasScope scope;
    interface_->factor([&](int row, double* entries) { copy_schur_row(row, entries); },
                       shared_diagonal(q));
  }
  finish(b);
}

void NormalEquations::solve(double* b) {
  factor_->forward(b);
  finish(b);
}

void NormalEquations::send_to_owners(double* values) {
  interface_->add_up(shared_part(values));
  for (const int ghost : ghosts_) values[ghost] = 0;
}

void NormalEquations::finish(double* b) {
  {
    const BlasScope scope;
    interface_->solve(shared_part(b));
  }
  factor_->backward(b);
}

std::span<double> NormalEquations::shared_part(double* values) const {
  return std::span(values, rows().unknowns).last(shared_);
}

// The panels have the lower triangle: the row up to the diagonal, and from there its column.
void NormalEquations::copy_schur_row(int row, double* entries) const {
  for (const Panel& panel : kept_) {
    const double* l = factor_->entries() + panel.offset;
    const int at = row - (shared_ - panel.height());
    entries = std::copy_n(l + at * panel.stride, std::min(at, panel.width), entries);
    if (at >= panel.width) continue;
    for (int i = at; i < panel.height(); ++i) *entries++ = l[i * panel.stride + at];
    return;
  }
}

// Of R'QR itself, before elimination has taken nearly all of it away.
std::vector<double> NormalEquations::shared_diagonal(const double* q) const {
  std::vector<double> diagonal(shared_, 0);
  for (const Panel& panel : kept_) {
    for (const Summand& summand : panel.summands) {
      const int i = summand.entry / panel.stride;
      if (i == summand.entry % panel.stride)
        diagonal[shared_ - panel.height() + i] += summand.product * q[summand.row];
    }
  }
  return diagonal;
}

}  // namespace marzipan::solve
