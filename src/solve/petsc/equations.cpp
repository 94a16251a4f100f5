// The module that ranks/interface.hpp opens.

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

#include "solve/petsc/linear_solver.hpp"
#include "solve/ranks/interface.hpp"

namespace marzipan::solve::petsc {
namespace {

using Numbers = std::vector<PetscInt>;

// PETSc shares the rows evenly, whoever owns their unknowns.
class Equations final : public Interface {
 public:
  Equations(const Places& places, const Team& team) : session_(team), rank_(team.rank()) {
    PetscInt size = 0;
    for (const std::vector<int>& each : places) {
      places_.emplace_back(each.begin(), each.end());
      if (!each.empty()) size = std::max<PetscInt>(size, each.back() + 1);
    }
    const Numbers& own = places_[rank_];
    const auto count = static_cast<PetscInt>(own.size());
    check(VecCreateMPI(session_.communicator(), PETSC_DECIDE, size, right_.out()));
    check(VecGetOwnershipRanges(*right_, &first_rows_));
    for (Vector* each : {&solution_, &diagonal_, &scales_})
      check(VecDuplicate(*right_, each->out()));
    check(VecCreateSeq(PETSC_COMM_SELF, count, local_.out()));
    Indices indices;
    check(ISCreateGeneral(PETSC_COMM_SELF, count, own.data(), PETSC_COPY_VALUES, indices.out()));
    check(VecScatterCreate(*right_, *indices, *local_, nullptr, scatter_.out()));
    if (size > 0) create_matrix(size);
  }

  // Near the optimum rounding can take a pivot below zero, so the diagonal is raised by the least
  // share of its scale that prevents it. The next search starts near that share.
  void factor(const RowOf& row_of, std::span<const double> scales) override {
    if (*matrix_ == nullptr) return;
    assemble(row_of);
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

  // The rows of one rank's part that another holds in the matrix.
  std::span<const PetscInt> rows_between(int giver, int holder) const {
    const Numbers& rows = places_[giver];
    return {std::ranges::lower_bound(rows, first_rows_[holder]),
            std::ranges::lower_bound(rows, first_rows_[holder + 1])};
  }

  // A row has the columns of every part that it is in.
  void create_matrix(PetscInt size) {
    const PetscInt first = first_rows_[rank_];
    const PetscInt count = first_rows_[rank_ + 1] - first;
    std::vector<std::vector<int>> givers(count);
    for (int giver = 0; giver < std::ssize(places_); ++giver) {
      for (const PetscInt row : rows_between(giver, rank_)) givers[row - first].push_back(giver);
    }
    Numbers inside(count, 0);
    Numbers outside(count, 0);
    Numbers last_seen_in(size, -1);
    for (PetscInt row = 0; row < count; ++row) {
      for (const int giver : givers[row]) {
        for (const PetscInt column : places_[giver]) {
          if (std::exchange(last_seen_in[column], row) != row)
            ++(column >= first && column < first + count ? inside : outside)[row];
        }
      }
    }
    check(MatCreateAIJ(session_.communicator(), count, count, size, size, 0, inside.data(), 0,
                       outside.data(), matrix_.out()));
    check(MatSetOption(*matrix_, MAT_SPD, PETSC_TRUE));
    check(MatSetOption(*matrix_, MAT_SPD_ETERNAL, PETSC_TRUE));
    check(MatSetOption(*matrix_, MAT_NO_OFF_PROC_ENTRIES, PETSC_TRUE));
  }

  // PETSc would send each entry with its row and column. Whole rows need neither. In each round a
  // rank gives to one and takes from one, so that it holds little at a time.
  void assemble(const RowOf& row_of) {
    if (solver_) check(MatZeroEntries(*matrix_));
    const int ranks = static_cast<int>(places_.size());
    const Numbers& own = places_[rank_];
    std::vector<double> given;
    std::vector<double> taken;
    for (int round = 0; round < ranks; ++round) {
      const int holder = (rank_ + round) % ranks;
      const int giver = (rank_ + ranks - round) % ranks;
      const std::span to_give = rows_between(rank_, holder);
      const std::span to_take = rows_between(giver, rank_);
      const Numbers& columns = places_[giver];
      for (std::size_t done = 0; done < std::max(to_give.size(), to_take.size()); done += kRows) {
        const auto piece = [&](std::span<const PetscInt> rows) {
          rows = rows.subspan(std::min(done, rows.size()));
          return rows.first(std::min(kRows, rows.size()));
        };
        given.resize(piece(to_give).size() * own.size());
        for (double* entries = given.data(); const PetscInt& row : piece(to_give))
          row_of(static_cast<int>(&row - own.data()), std::exchange(entries, entries + own.size()));
        taken.resize(piece(to_take).size() * columns.size());
        exchange(given, holder, taken, giver);
        check(MatSetValues(*matrix_, static_cast<PetscInt>(piece(to_take).size()),
                           piece(to_take).data(), static_cast<PetscInt>(columns.size()),
                           columns.data(), taken.data(), ADD_VALUES));
      }
    }
    check(MatAssemblyBegin(*matrix_, MAT_FINAL_ASSEMBLY));
    check(MatAssemblyEnd(*matrix_, MAT_FINAL_ASSEMBLY));
  }

  void exchange(const std::vector<double>& given, int holder, std::vector<double>& taken,
                int giver) const {
    MPI_Sendrecv(given.data(), static_cast<int>(given.size()), MPI_DOUBLE,
                 given.empty() ? MPI_PROC_NULL : holder, 0, taken.data(),
                 static_cast<int>(taken.size()), MPI_DOUBLE, taken.empty() ? MPI_PROC_NULL : giver,
                 0, session_.communicator(), MPI_STATUS_IGNORE);
  }

  // An unknown that costs nothing in any row gets 1, and so stays where it starts.
  void raise_diagonal() {
    check(VecCopy(*scales_, *right_));
    with_values(*right_, [&](double* entries) {
      for (double& entry : std::span(entries, first_rows_[rank_ + 1] - first_rows_[rank_]))
        entry = entry > 0 ? entry * shift_ : 1;
    });
    check(VecAXPY(*right_, 1, *diagonal_));
    check(MatDiagonalSet(*matrix_, *right_, INSERT_VALUES));
  }

  static constexpr std::size_t kRows = 64;  // of one message

  Session session_;
  int rank_;
  std::vector<Numbers> places_;
  const PetscInt* first_rows_ = nullptr;  // of each rank
  Vector right_;
  Vector solution_;
  Vector diagonal_;
  Vector scales_;
  Vector local_;
  Scatter scatter_;
  Matrix matrix_;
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
