#pragma once

// The one shape that data and every result have.

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "marzipan/surface.hpp"

namespace marzipan {

// A value for each cell of a part's grid: a column in CSV, and an array of that name in HDF5.
struct Column {
  std::string name;
  std::vector<double> values;
  bool is_whole = false;
  std::vector<std::string> labels = {};  // if there are any, a value is a place among them
};

// One population and sex; in a study, one score.
struct Part {
  Surface surface;  // its labels, its axes, and the data
  std::vector<Column> columns = {};
  std::string attributes = "{}";  // a JSON object of all that is not by cell

  // Where a window has been read of a larger fit: all the data of that fit.
  std::optional<Surface> fitted_to = {};

  bool has(std::string_view name) const;

  // Each throws InputError if there is none of that name.
  const Column& column(std::string_view name) const;
  double number(std::string_view attribute) const;
};

struct Dataset {
  std::string kind = "cube";  // of data; docs/results.md lists the others, with their columns
  std::vector<Part> parts = {};

  // How a result was made.
  std::string settings = {};  // JSON
  std::optional<std::uint64_t> seed = {};
  std::string program_version = {};
  std::string input_checksum = {};

  // How it was read.
  std::vector<std::filesystem::path> files = {};
  std::vector<std::string> notes = {};
  bool fits_open_age = false;  // the ages were chosen, so a fit has a row for any open group
  std::vector<std::string> input_warnings = {};
  std::vector<std::string> layout = {};  // how each table was understood
};

// Data that are already in memory.
Dataset dataset_of(std::vector<Surface> surfaces);

// A line of JSON for each part: its names, its window and its attributes.
std::string json_lines(const Dataset& dataset);

// Lines of text that say what was found, with no control characters in them.
std::vector<std::string> summary(const Dataset& dataset);

// Each names its part.
std::vector<std::string> warnings(const Dataset& dataset);

// Whether nothing failed, and every solver reached its optimum.
bool is_complete(const Dataset& dataset);

}  // namespace marzipan
