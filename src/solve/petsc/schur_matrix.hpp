#pragma once

#include <span>
#include <vector>

#include "solve/petsc/session.hpp"
#include "solve/ranks/interface.hpp"

namespace marzipan::solve::petsc {

// The sum of the ranks' dense parts, as a sparse matrix. The ranks hold equal runs of its rows,
// whoever owns their unknowns. Every call is collective.
class SchurMatrix {
 public:
  SchurMatrix(const Places& places, MPI_Comm communicator);

  Mat operator*() const { return *matrix_; }  // null if no unknown is shared
  PetscInt rows_held() const { return first_row(rank_ + 1) - first_row(rank_); }

  void assemble(const Interface::RowOf& row_of);

 private:
  using Numbers = std::span<const PetscInt>;

  PetscInt first_row(int holder) const;
  Numbers rows_between(int giver, int holder) const;
  void add(Numbers rows, Numbers columns, const double* entries);

  MPI_Comm communicator_;
  int rank_ = 0;
  int ranks_;
  PetscInt size_ = 0;
  std::vector<std::vector<PetscInt>> places_;
  Matrix matrix_;
  bool has_pattern_ = false;
};

}  // namespace marzipan::solve::petsc
