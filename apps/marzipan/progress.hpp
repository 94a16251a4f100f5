#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "clock.hpp"
#include "marzipan/settings.hpp"
#include "marzipan/surface.hpp"

namespace marzipan::cli {

// "42%, about 12 s left", or just "1%" while there is too little to go by.
std::string progress_text(double done, double seconds);

// Shows on standard error how far a command is through all its surfaces: one redrawn line on a
// terminal, which goes when the meter does, and otherwise a plain line now and then.
class ProgressMeter {
 public:
  ProgressMeter(const std::vector<Surface>& surfaces, bool quiet);
  ProgressMeter(const ProgressMeter&) = delete;
  ProgressMeter& operator=(const ProgressMeter&) = delete;
  ~ProgressMeter();

  // The callback for the work on the next surface. It must not outlive the meter.
  Progress next(const Surface& surface);

 private:
  void show(const std::string& activity, double done);

  bool quiet_;
  bool redraws_;
  Stopwatch stopwatch_;
  double total_cells_ = 0;
  double cells_begun_ = 0;
  double shown_at_ = 0;
  std::string activity_shown_;
};

}  // namespace marzipan::cli
