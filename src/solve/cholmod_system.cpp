#include "solve/cholmod_system.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/cancel.hpp"
#include "solve/blas.hpp"

namespace marzipan::solve {

CholmodSystem::CholmodSystem(const Rows& rows) : rows_(rows) {
  const int terms = rows.starts.back();
  root_ = cholmod_.own(cholmod_allocate_sparse(rows.unknowns, rows.size() + rows.unknowns,
                                               terms + rows.unknowns, /*sorted=*/0, /*packed=*/1,
                                               /*stype=*/0, CHOLMOD_REAL, cholmod_.get()));
  auto* starts = static_cast<int*>(root_->p);
  auto* unknowns = static_cast<int*>(root_->i);
  std::ranges::copy(rows.starts, starts);
  std::ranges::transform(rows.terms, unknowns, &Term::unknown);
  for (int unknown = 0; unknown < rows.unknowns; ++unknown) {
    unknowns[terms + unknown] = unknown;
    starts[rows.size() + unknown + 1] = terms + unknown + 1;
  }
  cholmod_->final_ll = 1;  // so that a pivot below zero is reported
  cholmod_->quick_return_if_not_posdef = 1;
  factor_ = cholmod_.own(cholmod_analyze(root_.get(), cholmod_.get()));
}

// Factors R' Q R with each diagonal entry raised by `shift` times itself.
bool CholmodSystem::factor(const double* q, double shift) {
  auto* value = static_cast<double*>(root_->x);
  const std::span diagonal(value + rows_.terms.size(), rows_.unknowns);
  std::ranges::fill(diagonal, 0);
  for (int row = 0; row < rows_.size(); ++row) {
    const double scale = std::sqrt(q[row]);
    for (const Term& term : rows_[row]) {
      *value = scale * term.value;
      diagonal[term.unknown] += *value * *value;
      ++value;
    }
  }
  for (double& entry : diagonal) entry = entry > 0 ? std::sqrt(shift * entry) : 1;

  const BlasScope scope;
  cholmod_factorize(root_.get(), factor_.get(), cholmod_.get());
  cholmod_.check();
  return cholmod_->status != CHOLMOD_NOT_POSDEF;
}

// Near the optimum rounding can take a pivot below zero; the least shift that prevents it is used.
void CholmodSystem::factor_and_solve(const double* q, double* b) {
  stop_if_cancelled();
  double shift = 2 * std::numeric_limits<double>::epsilon();
  while (!factor(q, shift) && shift < 1) shift *= 10;
  solve(b);
}

void CholmodSystem::solve(double* b) {
  cholmod_dense right{};
  right.nrow = right.nzmax = right.d = rows_.unknowns;
  right.ncol = 1;
  right.x = b;
  right.xtype = CHOLMOD_REAL;
  const BlasScope scope;
  const auto x = cholmod_.own(cholmod_solve(CHOLMOD_A, factor_.get(), &right, cholmod_.get()));
  std::copy_n(static_cast<const double*>(x->x), rows_.unknowns, b);
}

}  // namespace marzipan::solve
