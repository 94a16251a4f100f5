#include <fmt/format.h>

#include <map>

#include "manual.hpp"

namespace marzipan::cli {
namespace {

constexpr std::string_view kPage =
    R"(<!-- Generated from the options' declarations: bash jobs/build.sh reference -->

# Commands and options

In [R](r.md) and [Python](python.md), each flag is an argument, with underscores. [results.md](results.md)
has the output and the exit statuses.

| Command | Job |
| --- | --- |
{}{})";

// As one line of a table, with nothing in it taken for markup.
std::string escaped(std::string_view text) {
  std::string safe;
  for (const char letter : text) {
    if (std::string_view("\\|*<`[").find(letter) != std::string_view::npos) safe += '\\';
    safe += letter == '\n' ? ' ' : letter;
  }
  return safe;
}

std::string rows_of(const options::Group& group) {
  std::string rows;
  for (const options::Option& option : group.options) {
    if (option.help.empty()) continue;
    std::string usage = flag_of(option, true);
    if (usage.starts_with('-') && !option.value.empty()) usage += " " + option.value;
    rows += fmt::format("| `{}` | {} |\n", usage, escaped(option.help));
  }
  return rows;
}

// A line that ends in a colon says what the next ones do.
std::string as_script(std::string_view examples) {
  std::string script;
  while (!examples.empty()) {
    std::string_view line = examples.substr(0, examples.find('\n'));
    examples.remove_prefix(std::min(line.size() + 1, examples.size()));
    line.remove_prefix(std::min(line.find_first_not_of(' '), line.size()));
    script += fmt::format("{}{}\n", line.ends_with(':') ? "# " : "", line);
  }
  return script;
}

}  // namespace

std::string reference(const std::vector<Command>& commands) {
  std::string index;
  std::string sections;
  std::map<std::string, std::string> first_with;  // the command that first had these rows
  for (const Command& command : commands) {
    index += fmt::format("| [`{0}`](#{0}) | {1} |\n", command.name, escaped(command.purpose));
    sections +=
        fmt::format("\n## `{}`\n\n```sh\n{}```\n", command.name, as_script(command.examples));
    for (const options::Group& group : command.groups) {
      const std::string rows = rows_of(group);
      if (rows.empty()) continue;
      const auto [first, is_new] = first_with.try_emplace(rows, command.name);
      sections += fmt::format("\n**{}**", escaped(group.title));
      sections += is_new || group.options.size() == 1
                      ? "\n\n| Option | Meaning |\n| --- | --- |\n" + rows
                      : fmt::format(": as for [`{0}`](#{0}).\n", first->second);
    }
  }
  return fmt::format(kPage, index, sections);
}

}  // namespace marzipan::cli
