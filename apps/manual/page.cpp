#include <fmt/format.h>

#include "manual.hpp"
#include "marzipan/version.hpp"

namespace marzipan::cli {
namespace {

constexpr std::string_view kPage = R"(.TH MARZIPAN 1 "" "marzipan {}"
.nh
.ad l
.SH NAME
marzipan \- smooth and forecast mortality, graduate tables, and make life tables
.SH SYNOPSIS
.B marzipan
.I COMMAND
.RI [ OPTION ]...
.RI [ INPUT ]...
.SH DESCRIPTION
{}
The extension after \-o chooses the format.
Results go to standard output, and progress and warnings to standard error.
Every command takes \-\-help.
.SH COMMANDS
{}.SH EXIT STATUS
{}
.SH ENVIRONMENT
.TP
.B OMP_NUM_THREADS
The default for \-\-threads.
.SH FILES
Under the prefix of the installation, such as /usr:
.TP
.I share/marzipan
The folders data and jobs that the examples name.
.TP
.I share/doc/marzipan
The whole manual, and the licences.
)";

// So that it can be typed as it is shown, and no line of it is a request.
std::string escaped(std::string_view text) {
  std::string safe = "\\&";
  for (const char letter : text) {
    switch (letter) {
      case '\\':
        safe += "\\e";
        break;
      case '-':
        safe += "\\-";
        break;
      case '\n':
        safe += "\n\\&";
        break;
      default:
        safe += letter;
    }
  }
  return safe;
}

std::string text_of(const options::Group& group) {
  std::string text = fmt::format(".PP\n{}:\n.RS 2\n", escaped(group.title));
  for (const options::Option& option : group.options) {
    if (option.help.empty()) continue;
    const std::string names = flag_of(option, true);
    text += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", escaped(names),
                        escaped(names.starts_with('-') ? option.value : ""), escaped(option.help));
  }
  return text + ".RE\n";
}

}  // namespace

std::string manual_page(const std::vector<Command>& commands) {
  std::string sections;
  for (const Command& command : commands) {
    sections += fmt::format(".SS marzipan {}\n{}.\n", command.name, escaped(command.purpose));
    for (const options::Group& group : command.groups) sections += text_of(group);
    sections += fmt::format(".PP\nExamples:\n.nf\n{}\n.fi\n", escaped(command.examples));
  }
  return fmt::format(kPage, version(), escaped(kPurpose), sections, escaped(kStatuses));
}

}  // namespace marzipan::cli
