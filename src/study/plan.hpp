#pragma once

// A study as a list of tasks. Rank 0 makes it, and sends it to the rest.

#include <string>
#include <vector>

#include "study/study.hpp"

namespace marzipan::study {

// One window of one population and sex.
struct Case {
  Surface surface;  // with no arrays if there is a failure
  Folds folds;
  std::string failure;  // why its data cannot be had
  Truth truth;          // if it is known, one fit of all the cells is scored against it
  std::string group;    // of the cases that are averaged together
  std::vector<std::pair<std::string, Weights>>
      entrants;  // each method, under each weighting that it takes

  // Of a back-test; otherwise 0.
  int origin = 0;
  int horizon = 0;
};

// One fold of one case under one weighting, for all the methods, which may share work.
struct Task {
  std::string name;  // the same in every run and release, so that a journal can go by it
  std::size_t case_index = 0;
  Weights weights = Weights::none;
  int fold = 0;  // kAllFolds when tuning once
  std::vector<std::string> methods;
  double seconds = 0;  // a guess

  // Of a joint fit or a forecast, which is a task of its own: all its cases, of which `case_index`
  // is the first.
  std::vector<std::size_t> members = {};

  // Under which a record has a method's piece, or its failure, for one of those.
  std::string key(const std::string& method, std::size_t member) const {
    return members.empty() ? method : method + " " + std::to_string(member);
  }
};

struct Plan {
  std::vector<Case> cases;
  std::vector<Task> tasks;  // the largest first
  std::string model;        // JSON: the settings that every task starts from
  std::uint64_t seed = 0;
  std::string settings;        // JSON: all that decides the result, but for the data
  std::string input_checksum;  // the data
};

void serialize(auto& archive, Case& each) {
  auto& [surface, folds, failure, truth, group, entrants, origin, horizon] = each;
  archive(surface, folds, failure, truth, group, entrants, origin, horizon);
}

void serialize(auto& archive, Task& task) {
  auto& [name, case_index, weights, fold, methods, seconds, members] = task;
  archive(name, case_index, weights, fold, methods, seconds, members);
}

void serialize(auto& archive, Plan& plan) {
  auto& [cases, tasks, model, seed, settings, input_checksum] = plan;
  archive(cases, tasks, model, seed, settings, input_checksum);
}

// A window that some surfaces do not reach fails for those; one that none reaches is an InputError.
// A study of simulations takes no surfaces. The caller fills in the checksum.
Plan make_plan(const Study& study, const std::vector<Surface>& surfaces);

}  // namespace marzipan::study
