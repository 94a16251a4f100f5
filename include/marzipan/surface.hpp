#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace marzipan {

inline constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();

// Single ages or calendar years, both ends included.
struct Range {
  int first = 0;
  int last = -1;

  int size() const { return last - first + 1; }
  bool contains(int value) const { return first <= value && value <= last; }
  bool operator==(const Range&) const = default;
};

// The cells of a surface. Every array over them runs age by age, with the year moving fastest.
struct Grid {
  Range ages;
  Range years;

  std::size_t size() const { return static_cast<std::size_t>(ages.size()) * years.size(); }
  std::size_t cell(int age, int year) const {
    return static_cast<std::size_t>(age - ages.first) * years.size() + (year - years.first);
  }
  int age(std::size_t cell) const { return ages.first + static_cast<int>(cell / years.size()); }
  int year(std::size_t cell) const { return years.first + static_cast<int>(cell % years.size()); }
  int cohort(std::size_t cell) const { return year(cell) - age(cell); }
  bool operator==(const Grid&) const = default;
};

enum class Sex { female, male, total, unstated };

// "female", "male", "total", or "" where the input does not say.
std::string_view to_string(Sex sex);

// The deaths or the person-years of a block of cells, known to lie from `least` to `most`.
struct Count {
  Grid cells;
  bool is_open = false;  // it also has every age after those
  double least = 0;
  double most = 0;

  bool is_exact() const { return least == most; }
  bool operator==(const Count&) const = default;
};

// The mortality of one population and sex. Each array has a value for every cell, kMissing where
// it is not known. A measure that is missing is worked out from the other two where it is needed.
struct Surface {
  std::string population;
  Sex sex = Sex::unstated;
  Grid grid;
  bool last_age_is_open = false;  // as in "110+"
  std::vector<double> deaths;
  std::vector<double> exposure;  // person-years
  std::vector<double> rate;      // deaths per person-year

  // Empty, unless the data are not mortality. These are then smoothed as they are, with no log, and
  // the three measures are all kMissing.
  std::vector<double> value = {};

  // Empty for single ages or years. Otherwise they run without a break from one end of the axis to
  // the other, and a group's data stand in the cell of its first age and year.
  std::vector<Range> age_groups = {};
  std::vector<Range> year_groups = {};

  // Empty, unless the open group starts at a younger age in some years: then that age, for each
  // year. Its data stand at the last age all the same, and the ages that it covers are missing.
  std::vector<int> open_ages = {};

  // What the arrays cannot hold, and only `adaptive` uses: counts that were withheld, and those
  // that were given in other groups than the arrays have. They stand in place of the arrays' own
  // there.
  std::vector<Count> death_counts = {};
  std::vector<Count> exposure_counts = {};
};

// A part of a surface; by default all of it, less the open age group.
// Throws InputError, saying what the surface holds, if a range reaches outside it or
// cuts through a group.
Surface window(const Surface& surface, std::optional<Range> ages = {},
               std::optional<Range> years = {});

}  // namespace marzipan
