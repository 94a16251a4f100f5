#pragma once

// One run of a study, in the steps that sweep() takes and that the program reports on. Each step is
// collective, and only the first rank hears of notes and has the result.

#include <utility>

#include "study/sweep.hpp"

namespace marzipan::study {

class Run {
 public:
  // Reads the study and its data. With no `result`, it can only be planned.
  Run(const std::filesystem::path& study, std::filesystem::path result, SweepOptions options,
      const Team& team);

  const Plan& plan() const { return plan_; }

  // Those of this part that are still to do.
  const std::vector<std::size_t>& tasks() const { return tasks_; }

  // About how long each of them will take on this machine, and all of them.
  std::vector<std::string> tasks_as_text() const;
  std::string tasks_as_json() const;
  std::string estimate() const;

  // What the user should hear of the data and the journal. Each note is given once.
  std::vector<std::string> take_notes() { return std::exchange(notes_, {}); }
  const std::vector<std::string>& warnings() const { return warnings_; }

  // These give the number of the study's tasks that the journal has.
  std::size_t open_journal();
  std::size_t tasks_done() { return journal_->read().size(); }

  // Says whether all the tasks were done.
  bool work(const Limits& limits, const Execution& execution) {
    return sweep(plan_, tasks_, journal_ ? &*journal_ : nullptr, limits, execution);
  }

  // Once every part has ended, writes the result. For the first rank alone.
  std::optional<Dataset> conclude();

 private:
  Plan load_plan(const std::filesystem::path& file);

  std::filesystem::path result_;
  SweepOptions options_;
  const Team& team_;
  std::vector<std::string> notes_;
  std::vector<std::string> warnings_;
  Plan plan_;
  std::vector<std::size_t> tasks_;
  std::optional<Journal> journal_;
};

}  // namespace marzipan::study
