#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "io/hmd/hmd_names.hpp"
#include "io/text/rows.hpp"

namespace marzipan::io {

// A file in the layout of the Human Mortality Database, known so far by its head and its name.
struct HmdFile {
  Rows rows;  // at the header
  HmdKind kind = HmdKind::deaths;
  Timing timing = Timing::unstated;
  std::string country = {};  // from the title; may be empty
  std::size_t year_column = 0;
  std::size_t age_column = 0;
  std::optional<std::size_t> cohort_column = {};  // of Lexis triangles
  std::vector<std::pair<Sex, std::size_t>> value_columns = {};
};

// Nothing, unless a header such as "Year Age Female Male Total" stands near the top. `holds` is
// what the user said of this file. Throws InputError if it is not known what the file holds, and
// for an HMD file that gives no death rates. Sets the separator to blanks if the header needs that.
std::optional<HmdFile> identify_hmd(TextFile& file, std::optional<Measure> holds,
                                    const ReadOptions& options);

// Life tables give rates, and population counts give exposures.
Measure measure_of(HmdKind kind);

}  // namespace marzipan::io
