#pragma once

// What came of a task.

#include <map>
#include <string>

#include "study/plan.hpp"
#include "validate/trial.hpp"

namespace marzipan::study {

using validate::Piece;

struct Record {
  std::string task;
  double seconds = 0;
  std::map<std::string, Piece> pieces;          // by method
  std::map<std::string, std::string> failures;  // the reason, for each method that has no piece
};

// By the task's name.
using Records = std::map<std::string, Record>;

// What the progress callback throws to give a task up.
struct Abandoned {};

// A method's failure goes into the record, and the rest go on.
Record run_task(const Plan& plan, const Task& task, const Execution& execution);

// One line of JSON, and back. Numbers come back exactly.
std::string to_text(const Record& record);
Record record_from(const std::string& text);

}  // namespace marzipan::study
