#pragma once

// The header of a table: one row or several, whose cells name columns or label them with a sex, a
// year or an age.

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/text/axes.hpp"

namespace marzipan::io {

// All that stands over one column.
struct Head {
  std::string name = {};
  std::optional<Sex> sex = {};
  std::optional<Range> years = {};
  std::optional<Age> age = {};
  std::string heading = {};  // any other label, such as a region's
  bool is_margin = false;

  bool is_labelled() const { return sex || years || age || is_margin || !heading.empty(); }

  // The labels as text, which is the same for the columns of one block.
  std::string labels() const;
};

struct Header {
  Rows rows;  // at its last row
  std::vector<Head> heads;
  std::size_t height = 1;  // in rows
};

// Nothing, unless the last of these rows ends a header. One that has no name for the ages is known
// by the row below it, which is tried only if `by_content`.
std::optional<Header> header_ending(std::span<const Rows> above, const ReadOptions& options,
                                    bool by_content);

// The first rows of data, up to so many.
std::vector<Rows> rows_below(Rows header, std::size_t count);

// Empty past the end of the row.
inline std::string_view field_of(const Rows& row, std::size_t column) {
  return column < row.fields().size() ? row[column] : "";
}

}  // namespace marzipan::io
