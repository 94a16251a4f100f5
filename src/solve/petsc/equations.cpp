// The module that ranks/interface.hpp opens.

#include <algorithm>
#include <limits>
#include <optional>

#include "solve/petsc/linear_solver.hpp"
#include "solve/petsc/schur_matrix.hpp"

namespace marzipan::solve::petsc {
namespace {

class Equations final : public Interface {
 public:
  Equations(const Places& places, const Team& team)
      : session_(team), matrix_(places, session_.communicator()) {
    const std::vector<PetscInt> own(places[team.rank()].begin(), places[team.rank()].end());
    const auto count = static_cast<PetscInt>(own.size());
    check(
        VecCreateMPI(session_.communicator(), matrix_.rows_held(), PETSC_DETERMINE, right_.out()));
    for (Vector* each : {&solution_, &diagonal_, &scales_})
      check(VecDuplicate(*right_, each->out()));
    check(VecCreateSeq(PETSC_COMM_SELF, count, local_.out()));
    Indices indices;
    check(ISCreateGeneral(PETSC_COMM_SELF, count, own.data(), PETSC_COPY_VALUES, indices.out()));
    check(VecScatterCreate(*right_, *indices, *local_, nullptr, scatter_.out()));
  }

  // Near the optimum rounding can take a pivot below zero, so the diagonal is raised by the least
  // share of its scale that prevents it. The next search starts near that share.
  void factor(const RowOf& row_of, std::span<const double> scales) override {
    if (*matrix_ == nullptr) return;
    matrix_.assemble(row_of);
    collect(scales, *scales_);
    check(MatGetDiagonal(*matrix_, *diagonal_));
    if (!solver_) solver_.emplace(*matrix_);
    for (shift_ = std::max(shift_ / 2, kLeastShift); shift_ < 1; shift_ *= 10) {
      raise_diagonal();
      if (solver_->factor()) return;
    }
    fail_together("the normal equations cannot be factored; look for extreme penalties or data");
  }

  void solve(std::span<double> b) override {
    if (!solver_) return;
    collect(b, *right_);
    solver_->solve(*right_, *solution_);
    hand_out(*solution_, b);
  }

  void add_up(std::span<double> values) override {
    collect(values, *right_);
    hand_out(*right_, values);
  }

 private:
  static constexpr double kLeastShift = 2 * std::numeric_limits<double>::epsilon();

  static void with_values(Vec vector, const auto& use) {
    double* values = nullptr;
    check(VecGetArray(vector, &values));
    use(values);
    check(VecRestoreArray(vector, &values));
  }

  void collect(std::span<const double> values, Vec sums) {
    with_values(*local_, [&](double* own) { std::ranges::copy(values, own); });
    check(VecSet(sums, 0));
    check(VecScatterBegin(*scatter_, *local_, sums, ADD_VALUES, SCATTER_REVERSE));
    check(VecScatterEnd(*scatter_, *local_, sums, ADD_VALUES, SCATTER_REVERSE));
  }

  void hand_out(Vec whole, std::span<double> values) {
    check(VecScatterBegin(*scatter_, whole, *local_, INSERT_VALUES, SCATTER_FORWARD));
    check(VecScatterEnd(*scatter_, whole, *local_, INSERT_VALUES, SCATTER_FORWARD));
    with_values(*local_,
                [&](const double* own) { std::copy_n(own, values.size(), values.begin()); });
  }

  // An unknown that costs nothing in any row gets 1, and so stays where it starts.
  void raise_diagonal() {
    check(VecCopy(*scales_, *right_));
    with_values(*right_, [&](double* entries) {
      for (double& entry : std::span(entries, matrix_.rows_held()))
        entry = entry > 0 ? entry * shift_ : 1;
    });
    check(VecAXPY(*right_, 1, *diagonal_));
    check(MatDiagonalSet(*matrix_, *right_, INSERT_VALUES));
  }

  Session session_;
  SchurMatrix matrix_;
  Vector right_;
  Vector solution_;
  Vector diagonal_;
  Vector scales_;
  Vector local_;
  Scatter scatter_;
  std::optional<LinearSolver> solver_;
  double shift_ = 0;
};

std::unique_ptr<Interface> make(const Places& places, const Team& team) {
  return std::make_unique<Equations>(places, team);
}

}  // namespace
}  // namespace marzipan::solve::petsc

// NOLINTNEXTLINE(readability-identifier-naming): the name that is looked up
extern "C" const marzipan::solve::PetscModule marzipan_petsc_interface{
    marzipan::solve::petsc::make, marzipan::solve::petsc::Session::end};
