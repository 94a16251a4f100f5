#pragma once

#include <string>
#include <vector>

#include "marzipan/settings.hpp"
#include "marzipan/surface.hpp"

namespace marzipan {

enum class RidgeKind { cohort, period };

// The years of birth, or the calendar years, that have a cell.
Range years_present(const Grid& grid, RidgeKind kind);

// The cells of a year of birth or of a calendar year, youngest first.
std::vector<int> cells_along(const Grid& grid, RidgeKind kind, int year);

// Every year that may have a ridge: a cohort needs 8 cells in the window.
std::vector<int> possible_ridges(const Grid& grid, RidgeKind kind);

// The ridges that the user asked for, ascending; none if they are to be screened.
// Throws InputError for a year outside the window, and warns of a cohort that is too short.
std::vector<int> given_ridges(const Grid& grid, RidgeKind kind, const Ridges& ridges,
                              std::vector<std::string>& warnings);

}  // namespace marzipan
