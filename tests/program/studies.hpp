// Small studies of the Danish sample.
#pragma once

#include "program.hpp"

namespace marzipan::testing {

// 16 tasks, in a fraction of a second.
inline constexpr std::string_view kQuickStudy =
    R"(windows = [{ ages = "60:71", years = "1990:1999" }]
methods = ["l1", "marcip1"]
weights = ["none", "poisson"]
folds = 4
)";

// Tasks as short as those, and so many that a run can be caught in the middle.
std::string long_study(int folds);

// A study file and its result, in a folder of their own.
class StudyFolder {
 public:
  // The first line of the file names `input`, and `settings` follow.
  explicit StudyFolder(std::string_view settings, const std::string& input = denmark());

  void rewrite(std::string_view settings, const std::string& input = denmark()) const;
  std::filesystem::path result() const { return folder_ / stored_as("result"); }
  std::filesystem::path journal() const { return result() += ".journal"; }

  Words sweep(std::string_view flags = "") const;
  std::string exported(std::string_view flags = "") const;

  // The names on the journal's whole lines.
  Words tasks_done() const;

  // Throws if they have not come within a minute.
  void await_tasks(std::size_t count) const;

 private:
  TempDir folder_;
};

// The bytes of the result of a serial run that nothing disturbs.
std::string undisturbed_result(std::string_view settings);

}  // namespace marzipan::testing
