#pragma once

// R' Q R x = b across ranks, by substructuring. With a rank's interior i and its shared unknowns s,
//
//   (the sum of Ass - Asi Aii^-1 Ais) xs = the sum of bs - Asi Aii^-1 bi.
//
// Each rank eliminates its interior with our own kernel, which leaves its term of both sums. PETSc
// solves for xs, and each rank then finds its xi alone.

#include <memory>
#include <vector>

#include "solve/engine.hpp"
#include "solve/ranks/interface.hpp"

namespace marzipan::solve {

// Every call is collective. Vectors run over the unknowns of rows().
class NormalEquations {
 public:
  NormalEquations(Block block, const Team& team, int threads);

  const Rows& rows() const { return analysis_.rows; }

  // Each unknown's number in the problem.
  const std::vector<int>& original() const { return original_; }

  void use_threads(int threads) { factor_->use_threads(threads); }

  // Both take what this rank's rows add to b, and leave x.
  void factor_and_solve(double* q, double* b);
  void solve(double* b);

  // Adds each ghost's value to its owner's, and leaves 0 in its place.
  void send_to_owners(double* values);

 private:
  std::span<double> shared_part(double* values) const;
  void copy_schur_row(int row, double* entries) const;
  std::vector<double> shared_diagonal(const double* q) const;
  void finish(double* b);

  std::unique_ptr<Interface> interface_;
  int shared_;
  Analysis analysis_;
  std::span<const Panel> kept_;
  std::unique_ptr<Factor> factor_;
  std::vector<int> original_;
  std::vector<int> ghosts_;
};

}  // namespace marzipan::solve
