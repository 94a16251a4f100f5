#pragma once

// The part that a column plays, by its name.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/rows.hpp"
#include "marzipan/read.hpp"

namespace marzipan::io {

// Throws InputError if `columns` has a name that is not one of ours.
void check_column_names(const ReadOptions& options);

// Whether the name is the one that `columns` gives for `ours`, or else one of its usual ones.
bool is_name_of(std::string_view ours, std::string_view name, const ReadOptions& options);

bool is_given(std::string_view name, const ReadOptions& options);  // by `columns`, for any of ours
bool is_key_name(std::string_view name, const ReadOptions& options);
bool is_measure_name(std::string_view name, const ReadOptions& options);

// What a label in a column of measures names, such as "Deaths" or "Number of survivors (lx)".
std::optional<Measure> measure_named(std::string_view label);

// Some of a table's columns, by name.
class ColumnNames {
 public:
  ColumnNames(const Rows& rows, const ReadOptions& options) : rows_(&rows), options_(&options) {}

  void add(std::size_t column, std::string_view name) { names_.emplace_back(column, name); }

  // The one given by `columns`, or else the best of its usual names. Throws InputError if two have
  // it.
  std::optional<std::size_t> find(std::string_view ours) const;

  // In a life table capitals matter: lx is not Lx, and mx is not the commutation function Mx.
  std::optional<std::size_t> spelt(std::string_view spelling) const;

  // Deaths, exposures and rates; or q(x) or l(x), where asked for or there is nothing better.
  std::vector<std::pair<std::size_t, Measure>> measures() const;

  bool has(std::initializer_list<std::string_view> bare_names) const;

 private:
  bool is_life_table() const;
  bool has_commutation_columns() const;

  const Rows* rows_;
  const ReadOptions* options_;
  std::vector<std::pair<std::size_t, std::string>> names_;
};

}  // namespace marzipan::io
