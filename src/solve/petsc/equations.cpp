// The module that ranks/normal_equations.hpp opens.

#include <algorithm>
#include <limits>
#include <optional>

#include "solve/graph.hpp"
#include "solve/petsc/linear_solver.hpp"
#include "solve/ranks/normal_equations.hpp"

namespace marzipan::solve::petsc {
namespace {

class Equations final : public NormalEquations {
 public:
  Equations(const LocalRows& local, const Team& team)
      : session_(team), local_(local), position_(local.position.begin(), local.position.end()) {
    check(VecCreateGhost(session_.communicator(), local.owned, PETSC_DETERMINE,
                         local.rows.unknowns - local.owned, position_.data() + local.owned,
                         right_.out()));
    check(VecDuplicate(*right_, solution_.out()));
    check(VecDuplicate(*right_, diagonal_.out()));
    create_matrix();
  }

  // Near the optimum rounding can take a pivot below zero, so the diagonal is raised by the least
  // share of itself that prevents it. Factorising again is dear, so the next search starts near
  // that share.
  void factor(const double* q) override {
    assemble(q);
    check(MatGetDiagonal(*matrix_, *diagonal_));
    if (!solver_) solver_.emplace(*matrix_);
    for (shift_ = std::max(shift_ / 2, kLeastShift); shift_ < 1; shift_ *= 10) {
      raise_diagonal();
      if (solver_->factor()) return;
    }
    fail_together("the normal equations cannot be factored; look for extreme penalties or data");
  }

  void solve(double* b) override {
    add_to_owners(b);
    solver_->solve(*right_, *solution_);
    check(VecGhostUpdateBegin(*solution_, INSERT_VALUES, SCATTER_FORWARD));
    check(VecGhostUpdateEnd(*solution_, INSERT_VALUES, SCATTER_FORWARD));
    with_values(*solution_, [&](std::span<double> x) { std::ranges::copy(x, b); });
  }

  void send_to_owners(double* values) override {
    add_to_owners(values);
    with_values(*right_, [&](std::span<double> sums) {
      std::fill_n(values, sums.size(), 0);
      std::copy_n(sums.begin(), local_.owned, values);
    });
  }

 private:
  static constexpr double kLeastShift = 2 * std::numeric_limits<double>::epsilon();

  // The vector's own values, then its ghosts.
  void with_values(Vec vector, const auto& use) const {
    Vec with_ghosts = nullptr;
    double* values = nullptr;
    check(VecGhostGetLocalForm(vector, &with_ghosts));
    check(VecGetArray(with_ghosts, &values));
    use(std::span(values, local_.rows.unknowns));
    check(VecRestoreArray(with_ghosts, &values));
    check(VecGhostRestoreLocalForm(vector, &with_ghosts));
  }

  void add_to_owners(const double* values) {
    with_values(*right_,
                [&](std::span<double> own) { std::copy_n(values, own.size(), own.begin()); });
    check(VecGhostUpdateBegin(*right_, ADD_VALUES, SCATTER_REVERSE));
    check(VecGhostUpdateEnd(*right_, ADD_VALUES, SCATTER_REVERSE));
  }

  // Room for each row of R'R, in the columns of its own rank and in the rest. What another rank
  // adds to a row may fall in either.
  void create_matrix() {
    const Graph graph(local_.rows);
    std::vector<double> from_others(graph.size(), 0);
    for (int ghost = local_.owned; ghost < graph.size(); ++ghost)
      from_others[ghost] = static_cast<double>(graph[ghost].size());
    send_to_owners(from_others.data());
    PetscInt size = 0;
    check(VecGetSize(*right_, &size));
    std::vector<PetscInt> inside;
    std::vector<PetscInt> outside;
    for (int unknown = 0; unknown < local_.owned; ++unknown) {
      const auto own =
          std::ranges::count_if(graph[unknown], [&](int other) { return other < local_.owned; });
      const auto added = static_cast<PetscInt>(from_others[unknown]);
      inside.push_back(std::min<PetscInt>(static_cast<PetscInt>(own) + added + 1, local_.owned));
      outside.push_back(std::min<PetscInt>(
          static_cast<PetscInt>(std::ssize(graph[unknown]) - own) + added, size - local_.owned));
    }
    check(MatCreateAIJ(session_.communicator(), local_.owned, local_.owned, size, size, 0,
                       inside.data(), 0, outside.data(), matrix_.out()));
    check(MatSetOption(*matrix_, MAT_SPD, PETSC_TRUE));
    check(MatSetOption(*matrix_, MAT_SPD_ETERNAL, PETSC_TRUE));
  }

  void assemble(const double* q) {
    if (solver_) check(MatZeroEntries(*matrix_));
    for (int unknown = 0; !solver_ && unknown < local_.owned; ++unknown) {
      check(MatSetValue(*matrix_, position_[unknown], position_[unknown], 0, ADD_VALUES));
    }
    std::vector<PetscInt> places;
    std::vector<double> block;
    for (int row = 0; row < local_.rows.size(); ++row) {
      places.clear();
      block.clear();
      for (const Term& term : local_.rows[row]) {
        places.push_back(position_[term.unknown]);
        for (const Term& other : local_.rows[row])
          block.push_back(q[row] * (term.value * other.value));
      }
      const auto count = static_cast<PetscInt>(places.size());
      check(MatSetValues(*matrix_, count, places.data(), count, places.data(), block.data(),
                         ADD_VALUES));
    }
    check(MatAssemblyBegin(*matrix_, MAT_FINAL_ASSEMBLY));
    check(MatAssemblyEnd(*matrix_, MAT_FINAL_ASSEMBLY));
  }

  // An unknown in no row gets 1, and so stays where it starts.
  void raise_diagonal() {
    check(VecCopy(*diagonal_, *right_));
    with_values(*right_, [&](std::span<double> entries) {
      for (double& entry : entries) entry = entry > 0 ? entry * (1 + shift_) : 1;
    });
    check(MatDiagonalSet(*matrix_, *right_, INSERT_VALUES));
  }

  Session session_;
  const LocalRows& local_;
  std::vector<PetscInt> position_;
  Vector right_;
  Vector solution_;
  Vector diagonal_;
  Matrix matrix_;
  std::optional<LinearSolver> solver_;
  double shift_ = 0;
};

std::unique_ptr<NormalEquations> make(const LocalRows& local, const Team& team) {
  return std::make_unique<Equations>(local, team);
}

}  // namespace
}  // namespace marzipan::solve::petsc

// NOLINTNEXTLINE(readability-identifier-naming): the name that is looked up
extern "C" const marzipan::solve::PetscModule marzipan_petsc_module{
    marzipan::solve::petsc::make, marzipan::solve::petsc::Session::end};
