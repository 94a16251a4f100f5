#pragma once

#include <set>
#include <string>
#include <string_view>

#include "core/stopwatch.hpp"
#include "core/team.hpp"
#include "marzipan/context.hpp"

namespace marzipan::cli {

// "42%, about 12 s left", or just "1%" while there is too little to go by.
std::string progress_text(double done, double seconds);

// Shows on standard error how far a command is through its work: one redrawn line on a
// terminal, which goes when the meter does, and otherwise a plain line now and then.
class ProgressMeter {
 public:
  explicit ProgressMeter(bool quiet);
  ProgressMeter(const ProgressMeter&) = delete;
  ProgressMeter& operator=(const ProgressMeter&) = delete;
  ~ProgressMeter();

  // Work that runs in it is shown by the first rank. It must not outlive the meter.
  Context context(const Team& team, int threads = 0);

 private:
  void show(const std::string& activity, double done);

  bool quiet_;
  bool redraws_;
  Stopwatch stopwatch_;
  double shown_at_ = 0;
  std::set<std::string> activities_shown_;
};

}  // namespace marzipan::cli
