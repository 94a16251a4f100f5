#pragma once

#include <string>
#include <vector>

#include "marzipan/read.hpp"

namespace marzipan {

inline constexpr int kOldestAge = 9'999;
inline constexpr int kLastYear = 99'999;
inline constexpr int kMostWithheld = 1'000;  // deaths, at the top of a range

// How messages name a surface: "FRATNP female", or "the input" if it has neither name nor sex.
std::string label(const Surface& surface);

// "0:60", as options and study files spell it.
inline std::string to_string(Range range) {
  return std::to_string(range.first) + ":" + std::to_string(range.last);
}

// "1 fold", "20 folds"
inline std::string counted(std::size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

// Throws InputError unless the axes are within those limits, any groups fill them, every array has
// one value for each cell, none is infinite, and no measure of mortality negative.
void check_arrays(const Surface& surface);

// A window of the surface, with no arrays; `surface` needs none either. Throws as window() does.
Surface outline(const Surface& surface, const Grid& grid);

// The values of a window, from those of a grid that holds it. An empty array stays empty.
std::vector<double> cut(const std::vector<double>& values, const Grid& from, const Grid& to);

const std::vector<double>& values_of(const Surface& surface, Measure measure);

inline bool is_grouped(const Surface& surface) {
  return !surface.age_groups.empty() || !surface.year_groups.empty();
}

// The cells of a block that lie in a grid.
std::vector<std::size_t> cells_in(const Grid& block, const Grid& grid);

// Those that lie wholly in a window of the surface.
std::vector<Count> counts_within(const std::vector<Count>& counts, const Surface& window);

// What to tell the user of a job that takes withheld deaths as missing; empty if there are none.
std::string withheld_warning(const Surface& surface);

// The surface's groups, or each single age or year if it has none.
std::vector<Range> age_spans(const Surface& surface);
std::vector<Range> year_spans(const Surface& surface);

// Where that year's last row starts, which is younger than the last age only for an open group.
int last_age_in(const Surface& surface, int year);

// With the youngest of its years' open groups in every year.
Surface with_one_open_age(const Surface& surface);

}  // namespace marzipan
