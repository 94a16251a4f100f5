#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "command.hpp"
#include "console.hpp"
#include "core/spelling.hpp"
#include "marzipan/error.hpp"
#include "marzipan/version.hpp"

namespace marzipan::cli {
namespace {

constexpr auto kFirstExamples = R"(Examples:
  marzipan smooth data/denmark.csv -o fit.csv
  marzipan smooth data/denmark.csv --method adaptive -o fit.html
  marzipan cv data/denmark.csv --sex female --ages 0:60 --tuning once
  marzipan smooth --help

Exit status: )";

void set(const options::Option& option, const std::string& value) {
  try {
    option.set(value);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{} '{}': {}", flag_of(option), value, error.what()));
  }
}

CLI::Option* add_flag(CLI::App& app, const options::Option& option) {
  const std::string names = flag_of(option, true);
  if (option.value.empty())
    return app.add_flag_callback(
        names, [&option] { option.set({}); }, option.help);
  const CLI::callback_t set_all = [&option](const CLI::results_t& values) {
    for (const std::string& value : values) set(option, value);
    return true;
  };
  CLI::Option* flag = app.add_option(names, set_all, option.help)->type_name(option.value);
  if (!names.starts_with('-')) flag->required()->expected(1, -1)->allow_extra_args();
  return flag;
}

void add_command(CLI::App& app, const Command& command) {
  CLI::App* subcommand = app.add_subcommand(command.name, command.purpose);
  subcommand->group("Commands")->footer("Examples:\n" + command.examples);
  for (const options::Group& group : command.groups) {
    for (const options::Option& option : group.options) {
      if (!option.help.empty()) add_flag(*subcommand, option)->group(group.title);
    }
  }
}

void describe(CLI::App& app, const std::vector<Command>& commands) {
  app.set_help_flag("-h,--help", "Show this help");
  app.set_version_flag("--version", fmt::format("marzipan {}", version()), "Show the version");
  app.footer(std::string(kFirstExamples) + kStatuses)->require_subcommand(0, 1);
  app.get_formatter()->column_width(33);
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.get_formatter()->label("Positionals", "Arguments");
  app.get_formatter()->label("REQUIRED", "");
  for (const Command& command : commands) add_command(app, command);
}

[[noreturn]] void refuse(const CLI::App& app, std::string_view cause) {
  const auto chosen = app.get_subcommands();
  const std::string command = chosen.empty() ? "" : chosen.front()->get_name() + " ";
  throw InputError(fmt::format("{}; see 'marzipan {}--help'", cause, command));
}

}  // namespace

std::string flag_of(const options::Option& option, bool short_too) {
  if (std::isupper(option.name.front()) != 0) return option.name;
  const bool has_letter = short_too && (option.name == "output" || option.name == "quiet");
  return (has_letter ? fmt::format("-{},", option.name.front()) : "") +
         spelled(option.name, Spelling::flags);
}

Exit dispatch(const std::vector<Command>& commands, const Team& team, int argc,
              const char* const* argv) {
  CLI::App app(kPurpose, "marzipan");
  describe(app, commands);
  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForVersion& request) {
    print_result(fmt::format("{}\n", request.what()));
    return Exit::done;
  } catch (const CLI::CallForHelp&) {
    print_result(app.help());
    return Exit::done;
  } catch (const CLI::ParseError& error) {
    const bool unknown_command = app.get_subcommands().empty() && argc > 1 && argv[1][0] != '-';
    refuse(app, unknown_command ? fmt::format("there is no command '{}'", argv[1]) : error.what());
  }
  for (const Command& command : commands) {
    if (!app.got_subcommand(command.name)) continue;
    if (command.run_together) return command.run_together(team);
    return team.rank() == 0 ? command.run() : Exit::done;
  }
  refuse(app, "give a command, as in 'marzipan smooth data/denmark.csv'");
}

}  // namespace marzipan::cli
