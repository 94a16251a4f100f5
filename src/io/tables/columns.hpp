#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "io/tables/header.hpp"
#include "io/tables/heading.hpp"

namespace marzipan::io {

// The name by which options know the labels across a header that are no sex, year or age.
inline constexpr std::string_view kHeadingKey = "heading";

struct ValueColumn {
  std::size_t index;
  std::optional<Measure> held;  // unless each row says
  Head head;
  std::optional<std::size_t> expectancy = {};  // the e(x) beside q(x) or l(x)
};

// The part that each column of a table plays. A cell's place is its row's keys and its column's
// head.
struct Columns {
  using Key = std::optional<std::size_t>;
  Key age, year, population, sex, measure, open_age, age_span, year_span;
  Key deaths_least, deaths_most;  // of a withheld count
  std::vector<ValueColumn> values;

  std::vector<std::pair<std::size_t, std::size_t>> echoes;  // a key's second column, and its first
  std::vector<std::pair<std::size_t, std::string>> where;
  std::vector<std::size_t> sum;
  std::vector<std::size_t> units;
  std::vector<std::size_t> unlabelled;  // which must be empty
  bool sums_headings = false;
  bool headings_are_populations = false;

  // Keys before this column may be left blank, to mean the same as in the row above.
  std::size_t stub = 0;

  bool is_matrix = false;  // ages by years, and nothing else
  Timing timing = Timing::unstated;
  std::vector<std::string> notes;
};

// Adds a matrix's corner to the title. Throws InputError where a column is lacking or in doubt.
Columns find_columns(const Header& header, Heading& heading, const ReadOptions& options);

}  // namespace marzipan::io
