#include "console.hpp"

#include <cerrno>
#include <cstdio>
#include <system_error>

#include "core/spelling.hpp"
#include "report/text.hpp"

namespace marzipan::cli {
namespace {

bool muted = false;

}  // namespace

void mute_console() { muted = true; }

void print_result(std::string_view text) {
  if (muted) return;
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
}

void print_results(const std::vector<std::string>& lines) {
  for (const std::string& line : lines) print_result(report::printable(line) + '\n');
}

void print_line(std::string_view text) {
  if (!muted) std::fputs((report::printable(text) + '\n').c_str(), stderr);
}

void print_each(std::string_view kind, const std::vector<std::string>& messages) {
  for (const std::string& message : messages)
    print_line(std::string(kind) + ": " + respelled(message, Spelling::flags));
}

}  // namespace marzipan::cli
