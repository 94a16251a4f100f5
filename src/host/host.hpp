#pragma once

// What the R and Python packages share: every job by its name, on plain values. Nothing here has
// state, and a result is just bytes, so a host may copy it, store it or send it to another process.

#include <string>
#include <string_view>
#include <vector>

#include "marzipan/context.hpp"
#include "marzipan/dataset.hpp"

namespace marzipan::host {

// A data frame. NaN is missing, and text is a column with labels, as a factor is.
using Frame = std::vector<Column>;

// A result if that is not empty, else a frame if it has columns, else the path that `name` gives.
// A frame is read as a file of its rows would be, so a matrix is a column of ages and one for each
// year.
struct Input {
  std::string name;  // of a frame or a result, how messages call it
  Frame frame = {};
  std::string result = {};
  std::string option = {};  // "basis", for graduate's standard table; empty for the job's data
};

struct Call {
  std::string job;
  std::vector<Input> inputs = {};

  // A JSON object, by the options' names. A value is text as for a flag, a number, a list of those,
  // an object for pairs, true or false for a switch, or null for the default. A range is also its
  // two ends, or all its members.
  std::string options = "{}";

  int first_row = 1;  // how the host numbers a frame's rows
};

struct Outcome {
  std::string result;     // empty if the job makes none, or a study has stopped early
  std::string text = {};  // the CSV of `bias`, or the page of a `report` with no output
  std::vector<std::string> notes = {};
  std::vector<std::string> warnings = {};
};

// Throws InputError or Cancelled, with options spelled as arguments. The job runs on threads that
// end with it, so the host may fork afterwards.
Outcome run(const Call& call, Context context);

// JSON: for each job its `purpose`, and its `options` with their `name`, `group`, `value` (empty
// for a switch), `help` and `choices`.
std::string declarations();

// JSON: a result's `kind`, `settings`, `seed`, `program_version`, `summary`, `warnings` and
// `complete`, and as `parts` the records of --json.
std::string describe(std::string_view result);

// The rows and columns of a result's CSV. `with_data` adds any of deaths and exposure that it
// lacks.
Frame frame_of(std::string_view result, bool with_data = false);

}  // namespace marzipan::host
