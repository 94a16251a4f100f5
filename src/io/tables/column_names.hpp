#pragma once

// The names that the columns of a tidy table go by.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "io/text/rows.hpp"
#include "marzipan/read.hpp"

namespace marzipan::io {

// Lower case, with no spaces or punctuation: "Single-Year Ages" is "singleyearages".
std::string bare_name(std::string_view name);

// Throws InputError if `columns` has a name that is not one of ours.
void check_column_names(const ReadOptions& options);

// Whether this row names a column of ages, and another that we know.
bool is_tidy_header(const Rows& row, const ReadOptions& options);

// The column that plays the part of `ours`: the one given by `columns`, which must exist, or else
// the best of its usual names. In a life table, dx and ex are not among those.
std::optional<std::size_t> find_column(const Rows& rows, std::string_view ours,
                                       const ReadOptions& options, bool in_life_table = false);

// A measure of one sex, as in "Male deaths" or "mx_f".
struct SexAndMeasure {
  Sex sex;
  Measure measure;
};
std::optional<SexAndMeasure> split_sex_and_measure(std::string_view name);

}  // namespace marzipan::io
