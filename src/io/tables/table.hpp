#pragma once

// Any table that is not in the HMD's layout, by its parts: titles, a header of one row or several,
// key columns, a block of values with its margins, and notes.

#include <optional>
#include <vector>

#include "io/layers/layer.hpp"
#include "io/selection.hpp"
#include "io/text/text_file.hpp"

namespace marzipan::io {

struct Table {
  std::vector<Layer> layers = {};
  std::vector<std::string> notes = {};  // as in Input
  std::vector<std::string> warnings = {};
  std::vector<std::string> layout = {};
  std::vector<std::string> key_names = {};  // those that `where` and `sum` could name
};

// A workbook or an archive may hold such files beside its tables.
struct NoTable : InputError {
  explicit NoTable(const InputError& plain) : InputError(plain) {}
};

// `holds` is the user's word for this file.
Table read_table(const TextFile& file, const ReadOptions& options, std::optional<Measure> holds,
                 Selection& selection);

}  // namespace marzipan::io
