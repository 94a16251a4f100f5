#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "core/team.hpp"

namespace marzipan::cli {

enum class Exit { done = 0, failed = 1, bad_input = 2, resumable = 75 };

inline constexpr auto kPurpose =
    "Splits death rates by age and year into a smooth surface and cohort and\nperiod ridges.";
inline constexpr auto kStatuses = "0 done, 1 failed, 2 bad usage or input, 75 stopped early.";

// One thing that a command line may say. Commands describe their flags as data, so that the parser,
// which is slow to compile, stays in one source file.
struct Flag {
  std::string names;  // "-o,--output"; without dashes, one or more required arguments
  std::string value;  // how the help names the value; empty for a switch
  std::string help;
  std::function<void(std::string_view)> take;  // throws InputError, saying what it expected
  std::vector<std::string_view> choices = {};  // for the shell to offer

  std::string_view long_name() const {
    return std::string_view(names).substr(names.rfind(',') + 1);
  }
};

struct FlagGroup {
  std::string title;
  std::vector<Flag> flags;
};

struct Command {
  std::string name;
  std::string purpose;
  std::vector<FlagGroup> groups;
  std::string examples;

  // One of these is called once the flags have been taken: on the first rank alone, or on them all.
  std::function<Exit()> run = {};
  std::function<Exit(const Team&)> run_together = {};
};

Command smooth_command();
Command cv_command();
Command sweep_command();
Command simulate_command();
Command graduate_command();
Command lifetable_command();
Command bias_command();
Command report_command();
Command info_command();
Command import_command();
Command export_command();

std::vector<Command> all_commands();

// Runs the command that the arguments name, or answers --help or --version.
// Throws InputError for bad usage.
Exit dispatch(const std::vector<Command>& commands, const Team& team, int argc,
              const char* const* argv);

}  // namespace marzipan::cli
