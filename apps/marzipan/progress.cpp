#include "progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>

#include "console.hpp"
#include "report/text.hpp"

namespace marzipan::cli {
namespace {

constexpr auto kClearLine = "\r\x1b[K";
constexpr double kRedrawSeconds = 0.1;

// A log gets its first line after a few seconds, and then fewer and fewer.
double log_interval(double seconds) { return std::clamp(seconds / 2, 3.0, 60.0); }

bool can_redraw() {
  const char* terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

// A line that wrapped could not be drawn over.
void redraw(std::string_view text) {
  std::string line = report::printable(text);
  std::size_t end = std::min(line.size(), terminal_width() - 1);
  while (end > 0 && (line[end] & 0xC0) == 0x80) --end;  // not inside a UTF-8 character
  line.resize(end);
  std::fputs((kClearLine + line).c_str(), stderr);
}

}  // namespace

std::string progress_text(double done, double seconds) {
  const int percent = static_cast<int>(100 * done);
  if (seconds < 0.5 || done < (seconds < 10 ? 0.02 : 0.001)) return fmt::format("{}%", percent);
  const double left = std::max(1.0, std::round(seconds * (1 - done) / done));
  return fmt::format("{}%, about {} left", percent, report::duration_text(left));
}

ProgressMeter::ProgressMeter(bool quiet) : quiet_(quiet), redraws_(can_redraw()) {}

ProgressMeter::~ProgressMeter() {
  if (redraws_ && !activities_shown_.empty()) std::fputs(kClearLine, stderr);
}

Context ProgressMeter::context(const Team& team, int threads) {
  Context context{.threads = threads, .team = &team};
  if (!quiet_ && team.rank() == 0)
    context.progress = [this](std::string_view activity, double done) {
      show(std::string(activity), done);
    };
  return context;
}

void ProgressMeter::show(const std::string& activity, double done) {
  const double now = stopwatch_.seconds();
  const bool due = redraws_
                       ? now - shown_at_ >= kRedrawSeconds || !activities_shown_.contains(activity)
                       : now - shown_at_ >= log_interval(shown_at_);
  if (!due) return;
  shown_at_ = now;
  activities_shown_.insert(activity);
  const std::string line = fmt::format("[{}] {}", progress_text(done, now), activity);
  if (redraws_) {
    redraw(line);
  } else {
    print_line(line);
  }
}

}  // namespace marzipan::cli
