#include "smooth/ridges.hpp"

#include <fmt/format.h>

#include <set>

#include "marzipan/error.hpp"

namespace marzipan {
namespace {

constexpr std::size_t kShortestCohort = 8;

bool long_enough(const Grid& grid, RidgeKind kind, int year) {
  return kind == RidgeKind::period || cells_along(grid, kind, year).size() >= kShortestCohort;
}

}  // namespace

Range years_present(const Grid& grid, RidgeKind kind) {
  if (kind == RidgeKind::period) return grid.years;
  return {grid.years.first - grid.ages.last, grid.years.last - grid.ages.first};
}

std::vector<int> cells_along(const Grid& grid, RidgeKind kind, int year) {
  std::vector<int> cells;
  for (int age = grid.ages.first; age <= grid.ages.last; ++age) {
    const int when = kind == RidgeKind::cohort ? year + age : year;
    if (grid.years.contains(when)) cells.push_back(static_cast<int>(grid.cell(age, when)));
  }
  return cells;
}

std::vector<int> possible_ridges(const Grid& grid, RidgeKind kind) {
  std::vector<int> years;
  const Range present = years_present(grid, kind);
  for (int year = present.first; year <= present.last; ++year) {
    if (long_enough(grid, kind, year)) years.push_back(year);
  }
  return years;
}

std::vector<int> given_ridges(const Grid& grid, RidgeKind kind, const Ridges& ridges,
                              std::vector<std::string>& warnings) {
  if (ridges.choice == Ridges::Choice::screened) return {};
  if (ridges.choice == Ridges::Choice::all) return possible_ridges(grid, kind);
  const Range present = years_present(grid, kind);
  const std::string_view noun = kind == RidgeKind::cohort ? "cohort" : "period";
  std::vector<int> years;
  for (const int year : std::set(ridges.years.begin(), ridges.years.end())) {
    if (!present.contains(year)) {
      throw InputError(
          fmt::format("{0} {1} is outside the window, whose {0}s run from {2} to {3}; leave it "
                      "out, or widen the window",
                      noun, year, present.first, present.last));
    }
    if (long_enough(grid, kind, year)) {
      years.push_back(year);
    } else {
      warnings.push_back(
          fmt::format("cohort {} gets no ridge: it has fewer than {} cells in the window", year,
                      kShortestCohort));
    }
  }
  return years;
}

}  // namespace marzipan
