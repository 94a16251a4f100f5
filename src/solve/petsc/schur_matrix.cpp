#include "solve/petsc/schur_matrix.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>

namespace marzipan::solve::petsc {
namespace {

constexpr std::size_t kRowsInMessage = 64;

std::span<const PetscInt> piece_of(std::span<const PetscInt> rows, std::size_t done) {
  rows = rows.subspan(std::min(done, rows.size()));
  return rows.first(std::min(kRowsInMessage, rows.size()));
}

// Adds dense rows to a sequential matrix whose row 0 is `first`, where it has their columns.
// MatSetValues would search for each entry, and take as long as the factorisation.
void add_in_place(Mat part, PetscInt first, const auto& column_of, std::span<const PetscInt> rows,
                  std::span<const PetscInt> columns, const double* entries) {
  PetscInt count = 0;
  const PetscInt* starts = nullptr;
  const PetscInt* held = nullptr;
  PetscBool done = PETSC_FALSE;
  double* values = nullptr;
  check(MatGetRowIJ(part, 0, PETSC_FALSE, PETSC_FALSE, &count, &starts, &held, &done));
  check(MatSeqAIJGetArray(part, &values));
  for (const PetscInt row : rows) {
    PetscInt at = starts[row - first];
    const PetscInt end = starts[row - first + 1];
    for (std::size_t j = 0; j < columns.size(); ++j) {
      while (at < end && column_of(held[at]) < columns[j]) ++at;
      if (at < end && column_of(held[at]) == columns[j]) values[at++] += entries[j];
    }
    entries += columns.size();
  }
  check(MatSeqAIJRestoreArray(part, &values));
  check(MatRestoreRowIJ(part, 0, PETSC_FALSE, PETSC_FALSE, &count, &starts, &held, &done));
}

}  // namespace

// A row has the columns of every part that it is in.
SchurMatrix::SchurMatrix(const Places& places, MPI_Comm communicator)
    : communicator_(communicator), ranks_(static_cast<int>(places.size())) {
  MPI_Comm_rank(communicator, &rank_);
  for (const std::vector<int>& each : places) {
    places_.emplace_back(each.begin(), each.end());
    if (!each.empty()) size_ = std::max<PetscInt>(size_, each.back() + 1);
  }
  if (size_ == 0) return;
  const PetscInt first = first_row(rank_);
  const PetscInt count = rows_held();
  std::vector<std::vector<int>> givers(count);
  for (int giver = 0; giver < ranks_; ++giver) {
    for (const PetscInt row : rows_between(giver, rank_)) givers[row - first].push_back(giver);
  }
  std::vector<PetscInt> inside(count, 0);
  std::vector<PetscInt> outside(count, 0);
  std::vector<PetscInt> last_seen_in(size_, -1);
  for (PetscInt row = 0; row < count; ++row) {
    for (const int giver : givers[row]) {
      for (const PetscInt column : places_[giver]) {
        if (std::exchange(last_seen_in[column], row) != row)
          ++(column >= first && column < first + count ? inside : outside)[row];
      }
    }
  }
  check(MatCreateAIJ(communicator, count, count, size_, size_, 0, inside.data(), 0, outside.data(),
                     matrix_.out()));
  check(MatSetOption(*matrix_, MAT_SPD, PETSC_TRUE));
  check(MatSetOption(*matrix_, MAT_SPD_ETERNAL, PETSC_TRUE));
  check(MatSetOption(*matrix_, MAT_NO_OFF_PROC_ENTRIES, PETSC_TRUE));
}

PetscInt SchurMatrix::first_row(int holder) const {
  return static_cast<PetscInt>(std::int64_t{size_} * holder / ranks_);
}

// The rows of one rank's part that another holds.
SchurMatrix::Numbers SchurMatrix::rows_between(int giver, int holder) const {
  return {std::ranges::lower_bound(places_[giver], first_row(holder)),
          std::ranges::lower_bound(places_[giver], first_row(holder + 1))};
}

// PETSc would send each entry with its row and column; whole rows need neither. In each round a
// rank gives to one and takes from one, a few rows at a time.
void SchurMatrix::assemble(const Interface::RowOf& row_of) {
  if (has_pattern_) check(MatZeroEntries(*matrix_));
  const Numbers own = places_[rank_];
  std::vector<double> given;
  std::vector<double> taken;
  for (int round = 0; round < ranks_; ++round) {
    const int holder = (rank_ + round) % ranks_;
    const int giver = (rank_ + ranks_ - round) % ranks_;
    const Numbers to_give = rows_between(rank_, holder);
    const Numbers to_take = rows_between(giver, rank_);
    for (std::size_t done = 0; done < std::max(to_give.size(), to_take.size());
         done += kRowsInMessage) {
      given.resize(piece_of(to_give, done).size() * own.size());
      for (double* entries = given.data(); const PetscInt& row : piece_of(to_give, done))
        row_of(static_cast<int>(&row - own.data()), std::exchange(entries, entries + own.size()));
      taken.resize(piece_of(to_take, done).size() * places_[giver].size());
      MPI_Sendrecv(given.data(), static_cast<int>(given.size()), MPI_DOUBLE,
                   given.empty() ? MPI_PROC_NULL : holder, 0, taken.data(),
                   static_cast<int>(taken.size()), MPI_DOUBLE,
                   taken.empty() ? MPI_PROC_NULL : giver, 0, communicator_, MPI_STATUS_IGNORE);
      if (!taken.empty()) add(piece_of(to_take, done), places_[giver], taken.data());
    }
  }
  check(MatAssemblyBegin(*matrix_, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(*matrix_, MAT_FINAL_ASSEMBLY));
  has_pattern_ = true;
}

// On several ranks, PETSc keeps the columns of a rank's own rows apart from the rest.
void SchurMatrix::add(Numbers rows, Numbers columns, const double* entries) {
  if (!has_pattern_) {
    return check(MatSetValues(*matrix_, static_cast<PetscInt>(rows.size()), rows.data(),
                              static_cast<PetscInt>(columns.size()), columns.data(), entries,
                              ADD_VALUES));
  }
  const PetscInt first = first_row(rank_);
  Mat inside = *matrix_;
  if (ranks_ > 1) {
    Mat outside = nullptr;
    const PetscInt* names = nullptr;
    check(MatMPIAIJGetSeqAIJ(*matrix_, &inside, &outside, &names));
    add_in_place(
        outside, first, [=](PetscInt held) { return names[held]; }, rows, columns, entries);
  }
  add_in_place(
      inside, first, [=](PetscInt held) { return first + held; }, rows, columns, entries);
}

}  // namespace marzipan::solve::petsc
