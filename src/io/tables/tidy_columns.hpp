#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "io/tables/heading.hpp"
#include "io/text/rows.hpp"

namespace marzipan::io {

struct MeasureColumn {
  std::size_t index;
  Measure measure;
  std::optional<Sex> sex = {};  // where the sexes stand side by side
  Form form = Form::rate;
};

// The part that each column of a tidy table plays.
struct TidyColumns {
  std::size_t age = 0;
  std::optional<std::size_t> year = {};
  std::optional<std::size_t> population = {};
  std::optional<std::size_t> sex = {};
  std::optional<std::size_t> open_age = {};
  std::optional<std::size_t> age_span = {};
  std::optional<std::size_t> year_span = {};
  std::optional<std::size_t> expectancy = {};  // beside q(x) or l(x)
  std::vector<MeasureColumn> measures = {};
  Timing timing = Timing::unstated;
  std::vector<std::string> notes = {};
};

// `rows` stands at its header. Throws InputError where a column is lacking or in doubt.
TidyColumns find_tidy_columns(const Rows& rows, const Heading& heading, const ReadOptions& options);

}  // namespace marzipan::io
