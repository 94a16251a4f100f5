#pragma once

// The tasks of a study that are done, kept beside its result. docs/cluster.md gives the format.

#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "marzipan/sweep.hpp"
#include "study/line_log.hpp"
#include "study/record.hpp"

namespace marzipan::study {

// A journal that names no safeguards and no search was made with none, and by Nelder-Mead. If the
// result has such a one, this sets whichever of the two the study leaves open.
void keep_rules_of_journal(const std::filesystem::path& result, Study& study);

// Each part has a file of its own, and reads them all. Parts can run together; a run of the whole
// study runs alone.
class Journal {
 public:
  // Throws InputError if another run is at work on this result, or if the journal is that of
  // another study or other data. With `restart`, it is emptied first.
  Journal(std::filesystem::path result, const Plan& plan, Portion part, bool restart);

  // From every part's file as it is now. A success wins over a failure.
  Records read();

  // Takes to_text() of a record.
  void add(const std::string& text) { own().append(text); }

  const std::set<std::string>& notes() const { return notes_; }

 private:
  LineLog& own() { return part_ ? *part_ : whole_; }
  void lock(LineLog& log, bool shared);
  void check_header(const std::filesystem::path& file, const std::string& header);

  std::filesystem::path result_;
  const Plan& plan_;
  std::set<std::string> notes_;  // for the user
  LineLog whole_;
  std::optional<LineLog> part_;
};

}  // namespace marzipan::study
