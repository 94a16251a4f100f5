#include "solve/petsc/linear_solver.hpp"

#include <string>
#include <string_view>

namespace marzipan::solve::petsc {
namespace {

#ifdef PETSC_HAVE_MUMPS

// MUMPS's controls (ICNTL) and global results (INFOG), by the numbers in its manual.
constexpr int kErrorStream = 1;
constexpr int kOutcome = 1;
constexpr int kNegativePivots = 12;

PetscInt result_of(Mat factor, int which) {
  PetscInt value = 0;
  check(MatMumpsGetInfog(factor, which, &value));
  return value;
}

bool is_about_pivots(PetscInt outcome) { return outcome == -10 || outcome == -40; }

[[noreturn]] void fail(PetscInt outcome) {
  const bool is_memory = outcome == -5 || outcome == -7 || outcome == -13 || outcome == -19;
  fail_together("MUMPS failed with INFOG(1) = " + std::to_string(outcome) +
                (is_memory
                     ? ": it is out of memory; use more ranks, or give each more"
                     : "; see its manual, or try a larger workspace with -mat_mumps_icntl_14 100"));
}

#endif

}  // namespace

LinearSolver::LinearSolver(Mat matrix) {
  MPI_Comm communicator = PetscObjectComm(reinterpret_cast<PetscObject>(matrix));
  check(KSPCreate(communicator, krylov_.out()));
  check(KSPSetOperators(*krylov_, matrix, matrix));
  check(KSPSetType(*krylov_, KSPPREONLY));
  check(
      KSPSetTolerances(*krylov_, 1e-12, 0, PETSC_DEFAULT, PETSC_DEFAULT));  // for an iterative one
  check(KSPGetPC(*krylov_, &preconditioner_));
#ifdef PETSC_HAVE_MUMPS
  check(PCSetType(preconditioner_, PCCHOLESKY));
  check(PCFactorSetMatSolverType(preconditioner_, MATSOLVERMUMPS));
  check(KSPSetFromOptions(*krylov_));
  if (Mat factor = mumps_factor()) check(MatMumpsSetIcntl(factor, kErrorStream, 0));
#else
  // PETSc's own Cholesky is for one rank, so each rank factors the whole.
  check(PCSetType(preconditioner_, PCREDUNDANT));
  KSP own = nullptr;
  PC cholesky = nullptr;
  check(PCRedundantGetKSP(preconditioner_, &own));
  check(KSPGetPC(own, &cholesky));
  check(PCSetType(cholesky, PCCHOLESKY));
  check(PCFactorSetMatOrderingType(cholesky, MATORDERINGND));
  check(KSPSetFromOptions(*krylov_));
#endif
}

#ifdef PETSC_HAVE_MUMPS

Mat LinearSolver::mumps_factor() const {
  MatSolverType package = nullptr;
  check(PCFactorGetMatSolverType(preconditioner_, &package));
  if (package == nullptr || std::string_view(package) != MATSOLVERMUMPS) return nullptr;
  Mat factor = nullptr;
  check(PCFactorSetUpMatSolverType(preconditioner_));
  check(PCFactorGetMatrix(preconditioner_, &factor));
  return factor;
}

bool LinearSolver::factor() {
  check(PCSetFailedReason(preconditioner_, PC_NOERROR));
  check(KSPSetUp(*krylov_));
  Mat factor = mumps_factor();
  if (factor == nullptr) return true;
  const PetscInt outcome = result_of(factor, kOutcome);
  if (outcome < 0 && !is_about_pivots(outcome)) fail(outcome);
  check(MatFactorClearError(factor));
  return outcome >= 0 && result_of(factor, kNegativePivots) == 0;
}

#else

bool LinearSolver::factor() {
  check(PCSetFailedReason(preconditioner_, PC_NOERROR));
  check(KSPSetUp(*krylov_));
  PCFailedReason reason = PC_NOERROR;
  check(PCGetFailedReason(preconditioner_, &reason));
  return reason == PC_NOERROR;
}

#endif

}  // namespace marzipan::solve::petsc
